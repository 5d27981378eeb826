package dev.belfry.events.dispatch;

import org.jspecify.annotations.Nullable;

/**
 * How an event has come from a store or from another process.
 *
 * @param attempt counts from 1
 * @param identity what is the same in each delivery of it, or null if the bus has emitted it itself
 *     and so has kept it already
 * @param log the stream or table that it comes from, if that has an order
 * @param position its place in that order, or -1 if it has lost that
 */
public record Arrival(
    String id,
    int attempt,
    boolean remote,
    @Nullable String identity,
    @Nullable Object log,
    long position) {
  /** Makes one with no place in any order. */
  public static Arrival of(String id, int attempt, boolean remote) {
    return new Arrival(id, attempt, remote, id, null, 0);
  }

  /** Tells whether it may have been delivered before. */
  boolean mayRepeat() {
    return log != null || attempt > 1;
  }

  /** Tells whether it is newer than a sticky value, which has no arrival if it was emitted here. */
  boolean replaces(@Nullable Arrival current) {
    if (log != null && current != null && log.equals(current.log)) {
      return position > current.position;
    }
    return attempt == 1 && position >= 0;
  }
}
