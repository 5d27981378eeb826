package dev.belfry.events.queue;

import java.util.concurrent.atomic.AtomicLongArray;

/** Counts the places in one queue. Producers take them without a lock. */
final class QueuePermits {
  // Producers write the first two counts and the worker the third, each side on its own cache line.
  private static final int TAKEN = 16;
  private static final int RELEASED_AS_LAST_SEEN = 17;
  private static final int RELEASED = 32;

  private final AtomicLongArray counts = new AtomicLongArray(48);
  private final int places;

  QueuePermits(int places) {
    this.places = places;
  }

  boolean tryTake() {
    while (true) {
      long taken = counts.get(TAKEN);
      if (taken - counts.get(RELEASED_AS_LAST_SEEN) >= places) {
        long released = counts.get(RELEASED);
        if (taken - released >= places) {
          return false;
        }
        counts.lazySet(RELEASED_AS_LAST_SEEN, released);
      }
      if (counts.compareAndSet(TAKEN, taken, taken + 1)) {
        return true;
      }
    }
  }

  /** Takes a place though there may be none. */
  void overdraw() {
    counts.incrementAndGet(TAKEN);
  }

  long taken() {
    return counts.get(TAKEN) - counts.get(RELEASED);
  }

  /** Frees a place. Needs the queue's lock. */
  void release() {
    counts.lazySet(RELEASED, counts.get(RELEASED) + 1);
  }
}
