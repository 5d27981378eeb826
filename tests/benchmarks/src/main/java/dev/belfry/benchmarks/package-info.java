/** JMH benchmarks. The method and the current figures are in {@code docs/performance.md}. */
@NullMarked
package dev.belfry.benchmarks;

import org.jspecify.annotations.NullMarked;
