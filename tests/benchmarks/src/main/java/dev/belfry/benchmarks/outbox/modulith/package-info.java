/** The same service on Spring Modulith. */
@NullMarked
package dev.belfry.benchmarks.outbox.modulith;

import org.jspecify.annotations.NullMarked;
