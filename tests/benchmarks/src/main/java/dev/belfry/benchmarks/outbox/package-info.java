/** The outbox on a real PostgreSQL, beside Spring Modulith. */
@NullMarked
package dev.belfry.benchmarks.outbox;

import org.jspecify.annotations.NullMarked;
