package dev.belfry.spring;

/**
 * An outbox or a bridge, as the life cycle sees it.
 *
 * @param start has it bring events in
 * @param pause has it bring none until the next start, if it can
 * @param stopBringing ends that, while it still takes those that are emitted
 * @param close ends it
 */
record Carrier(Runnable start, Runnable pause, Runnable stopBringing, Runnable close) {}
