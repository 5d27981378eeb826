package dev.belfry.spring;

import dev.belfry.events.ErrorPolicy;
import dev.belfry.events.Overflow;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The settings of the bus.
 *
 * @param asynchronous Whether emit() queues void events, and returns at once.
 * @param errorPolicy What a failure of a listener means to the emitter.
 * @param queueCapacity How many events a queue holds.
 * @param overflow What an emit does when a queue is full.
 * @param closeTimeout How long a shutdown waits for queued events.
 * @param history How many events are kept for replay.
 * @param copies Whether each listener gets its own copy of the arguments.
 * @param lenient Whether names that no schema declares may be emitted.
 * @param maxNesting How deep emits made by listeners may nest. No limit if unset.
 * @param statistics Whether events are counted. If unset, they are when there is a meter registry.
 * @param observeListeners Whether each call of a listener gets a timer and a span.
 */
@ConfigurationProperties("belfry.events")
public record EventsProperties(
    @DefaultValue("false") boolean asynchronous,
    @DefaultValue("rethrow") ErrorPolicy errorPolicy,
    @DefaultValue("8192") int queueCapacity,
    @DefaultValue("block") Overflow overflow,
    @DefaultValue("30s") Duration closeTimeout,
    @Nullable Integer history,
    @DefaultValue("false") boolean copies,
    @DefaultValue("false") boolean lenient,
    @Nullable Integer maxNesting,
    @Nullable Boolean statistics,
    @DefaultValue("false") boolean observeListeners) {}
