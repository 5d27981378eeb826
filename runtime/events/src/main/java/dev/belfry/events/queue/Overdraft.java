package dev.belfry.events.queue;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;

/**
 * The queues on the way of an event that is emitted in a transaction. A thread in one holds a
 * connection that the listeners may need in order to make room, so it overdraws a full queue in
 * place of waiting. It makes up for that before its next transaction, and is refused before its
 * commit if that has not been enough.
 */
public final class Overdraft {
  private static final long POLL_NANOS = MILLISECONDS.toNanos(2);
  private static final long LONGEST_REST_NANOS = SECONDS.toNanos(1);
  private static final long PATIENCE_NANOS = SECONDS.toNanos(5);

  private final QueueLimit limit;
  private final List<SerialQueue> shared;
  private final List<SerialQueue> own;

  /** One of a bus may wait, as a bulk import should. Several could take a whole pool. */
  private final Semaphore waiter;

  Overdraft(QueueLimit limit, List<SerialQueue> shared, List<SerialQueue> own, Semaphore waiter) {
    this.limit = limit;
    this.shared = shared;
    this.own = own;
    this.waiter = waiter;
  }

  /** Returns how many events are waiting ahead of this one, for the slowest of its listeners. */
  public long size() {
    long size = 0;
    for (SerialQueue queue : own) {
      size = Math.max(size, queue.permits().taken());
    }
    for (SerialQueue queue : shared) {
      size += queue.permits().taken();
    }
    return size;
  }

  /** Tells whether a thread that emits the event should {@link #rest} when it can. */
  public boolean asksForARest() {
    return limit.whenFull() == QueueLimit.WhenFull.BLOCK
        && size() >= limit.capacity()
        && !QueueGroup.anyRunsHere();
  }

  /** Waits a while for room. For a thread that holds no connection. */
  public void rest() {
    long end = System.nanoTime() + LONGEST_REST_NANOS;
    while (size() >= limit.capacity() && pause(end)) {}
  }

  /** Tells whether a transaction may emit one more event. It may wait for that. */
  public boolean admits() {
    return switch (limit.whenFull()) {
      case DROP_OLDEST -> true;
      case FAIL -> size() < limit.capacity();
      // A listener cannot wait for its own queue, and must go on when others are refused.
      case BLOCK ->
          size() < 2L * limit.capacity()
              || (QueueGroup.anyRunsHere() ? size() < 4L * limit.capacity() : waitAlone());
    };
  }

  private boolean waitAlone() {
    if (!waiter.tryAcquire()) {
      return false;
    }
    try {
      long least = Long.MAX_VALUE;
      long end = 0;
      for (long size = size(); size >= 2L * limit.capacity(); size = size()) {
        if (size < least) {
          least = size;
          end = System.nanoTime() + PATIENCE_NANOS;
        }
        if (!pause(end)) {
          return false;
        }
      }
      return true;
    } finally {
      waiter.release();
    }
  }

  private static boolean pause(long end) {
    LockSupport.parkNanos(POLL_NANOS);
    return System.nanoTime() - end < 0 && !Thread.currentThread().isInterrupted();
  }
}
