package dev.belfry.spring;

/**
 * An outbox or a bridge, as the life cycle sees it.
 *
 * @param start has it bring events in
 * @param stopBringing ends that, while it still takes those that are emitted
 * @param close ends it
 */
record Carrier(Runnable start, Runnable stopBringing, Runnable close) {}
