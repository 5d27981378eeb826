/** Events that commit with an embedded database. */
@NullMarked
package dev.belfry.examples.outbox;

import org.jspecify.annotations.NullMarked;
