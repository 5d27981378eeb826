/**
 * Metrics and traces. Start with {@link dev.belfry.micrometer.CallObservations}, {@link
 * dev.belfry.micrometer.BusMetrics} and {@link dev.belfry.micrometer.EventObservations}.
 *
 * <p>A null argument throws {@link IllegalArgumentException}.
 */
@NullMarked
package dev.belfry.micrometer;

import org.jspecify.annotations.NullMarked;
