/** The bridge against hand-written code that sends the same bytes through the same server. */
@NullMarked
package dev.belfry.benchmarks.nats;

import org.jspecify.annotations.NullMarked;
