package dev.belfry.outbox;

import dev.belfry.messages.format.Backoff;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How an outbox delivers.
 *
 * @param keepFinished null to remove an event as soon as it has been heard
 */
record Settings(
    int threads,
    int maxDeliveries,
    Backoff backoff,
    Duration lease,
    Duration pollInterval,
    @Nullable Duration keepFinished,
    Duration closeTimeout,
    Duration grace) {}
