package dev.belfry.kafka;

import dev.belfry.messages.format.Backoff;
import java.time.Duration;

/** How a worker hears its records. The builder's Javadoc says what each means. */
record WorkerOptions(
    int concurrency,
    int window,
    int maxDeliveries,
    Backoff backoff,
    Duration grace,
    Duration hangLimit) {}
