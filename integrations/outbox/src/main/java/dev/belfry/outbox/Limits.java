package dev.belfry.outbox;

import java.time.Duration;
import java.util.Collections;
import java.util.List;

/**
 * How long the database is waited for, and how long it waits for us.
 *
 * @param statement for the answer to a statement
 * @param lock for a row that another has locked
 * @param idle after which the server ends a transaction that stands still, or a frozen process
 *     would keep its locks
 */
record Limits(Duration statement, Duration lock, Duration idle) {
  /** Short, since all keys wait while a worker does. */
  private static final Duration LOCK = Duration.ofSeconds(2);

  private static final Duration SHORTEST_LOCK = Duration.ofSeconds(1);
  private static final Duration IDLE = Duration.ofSeconds(16);
  private static final Duration LONGEST = Duration.ofDays(1);

  /** While another instance makes or migrates the tables. */
  static final Limits OF_A_MIGRATION =
      new Limits(Duration.ofSeconds(130), Duration.ofSeconds(120), IDLE);

  static Limits of(Duration statement) {
    Duration lock = statement.compareTo(LOCK) > 0 ? LOCK : SHORTEST_LOCK;
    return new Limits(Collections.min(List.of(statement, LONGEST)), lock, IDLE);
  }

  Limits underALeaseOf(Duration lease) {
    return new Limits(statement, lock, Collections.min(List.of(lease.plusSeconds(1), LONGEST)));
  }
}
