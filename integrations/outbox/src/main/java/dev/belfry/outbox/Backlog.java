package dev.belfry.outbox;

import java.time.Duration;

/**
 * What an outbox's table holds, over all instances.
 *
 * @param size how many committed events have yet to be heard, not counting dead letters
 * @param age how long ago the oldest of those was emitted, or zero if there is none
 * @param deadLetters how many dead letters there are
 */
public record Backlog(long size, Duration age, long deadLetters) {}
