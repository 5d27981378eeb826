package dev.belfry.spring;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The settings of the outbox. What is unset has the default of the outbox itself.
 *
 * @param schemas The schemas whose events are stored, by their prefix or the name of their
 *     interface.
 * @param deliver Whether this instance delivers events, as well as storing them.
 * @param checkTablesOnly Whether the tables are only checked, and not made or migrated.
 * @param threads How many events are delivered at once. If unset, as many as the pool has room for,
 *     and 16 at most.
 * @param maxDeliveries How often listeners may fail on an event before it becomes a dead letter.
 * @param firstPause The pause after a first failure, which then doubles.
 * @param longestPause The longest pause after a failure.
 * @param lease How long the keys of a silent instance wait for another.
 * @param pollInterval How often an idle instance looks for events.
 * @param keepFinished How long finished events are kept.
 * @param closeTimeout How long a shutdown waits for running listeners.
 */
@ConfigurationProperties("belfry.outbox")
public record OutboxProperties(
    @DefaultValue List<String> schemas,
    @DefaultValue("true") boolean deliver,
    @DefaultValue("false") boolean checkTablesOnly,
    @Nullable Integer threads,
    @Nullable Integer maxDeliveries,
    @DefaultValue("100ms") Duration firstPause,
    @DefaultValue("30s") Duration longestPause,
    @Nullable Duration lease,
    @Nullable Duration pollInterval,
    @Nullable Duration keepFinished,
    @Nullable Duration closeTimeout) {}
