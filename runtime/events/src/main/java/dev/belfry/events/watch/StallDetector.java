package dev.belfry.events.watch;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.belfry.events.queue.SerialQueue;
import java.util.Optional;

/** Notices, once each time, that a queue has events waiting and does not move. */
final class StallDetector {
  private static final long LIMIT_SECONDS = 30;

  /** The queue's count of moves when it was first seen to stand, or -1. */
  private long moves = -1;

  private long since;
  private boolean told;

  /** Takes a look at the queue, and returns the end of a warning if one is due. */
  synchronized Optional<String> check(SerialQueue.State state, long now) {
    String next = state.next();
    if (next == null || state.moves() != moves) {
      moves = next == null ? -1 : state.moves();
      since = now;
      told = false;
      return Optional.empty();
    }
    if (told || now - since < SECONDS.toNanos(LIMIT_SECONDS)) {
      return Optional.empty();
    }
    told = true;
    String current = state.current();
    return Optional.of(
        "has a queue that has not moved for "
            + LIMIT_SECONDS
            + " seconds. '"
            + next
            + (current == null
                ? "' is waiting for its executor to run it, or its subscriber to request it."
                : "' is waiting for a listener of '"
                    + current
                    + "' to finish. Does that wait for another event of this bus?"));
  }
}
