/** What an application sees of a message, whether it has come over a bridge or from an outbox. */
@NullMarked
package dev.belfry.messages;

import org.jspecify.annotations.NullMarked;
