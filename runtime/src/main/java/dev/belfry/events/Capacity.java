package dev.belfry.events;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLongArray;

/** The places in one queue, and the wait for a free one, which refuses to become a deadlock. */
final class Capacity {
  /** The queue that each blocked thread waits for, over all buses. Empty when none is blocked. */
  private static final Map<Thread, SerialQueue> BLOCKED = new ConcurrentHashMap<>();

  /** How long a full queue may wait for its executor, which may need the very thread that waits. */
  private static final long UNATTENDED_SECONDS = 5;

  /**
   * Waiters are woken when half the queue is free, so that they add in runs; else they look again.
   */
  static final long LOOK_AGAIN_MILLIS = 5;

  private final SerialQueue queue;
  private final int places;
  private volatile int waiters;

  // Emitters write the first two counts and the worker the third, each side on its own cache line.
  private static final int TAKEN = 16;
  private static final int RELEASED_AS_LAST_SEEN = 17;
  private static final int RELEASED = 32;
  private final AtomicLongArray counts = new AtomicLongArray(48);

  Capacity(SerialQueue queue, int places) {
    this.queue = queue;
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

  void release() {
    counts.incrementAndGet(RELEASED);
    if (waiters > 0 && inUse() == places / 2) {
      synchronized (this) {
        notifyAll();
      }
    }
  }

  boolean isUnused() {
    long released = counts.get(RELEASED);
    return counts.get(TAKEN) == released;
  }

  boolean isFull() {
    return inUse() >= places;
  }

  private long inUse() {
    return counts.get(TAKEN) - counts.get(RELEASED);
  }

  /** Returns when a place has come free, which another thread may yet take. */
  void awaitRoom(Task task) {
    long attended = System.nanoTime();
    for (queue.help(); isFull(); queue.help()) {
      if (!queue.isUnattended()) {
        attended = System.nanoTime();
      } else if (System.nanoTime() - attended > SECONDS.toNanos(UNATTENDED_SECONDS)) {
        throw task.dropped(
            "its queue is full, and its executor has not run it for "
                + UNATTENDED_SECONDS
                + " seconds",
            null);
      }
      waitBriefly(task);
    }
  }

  @SuppressWarnings({
    "NonAtomicVolatileUpdate",
    "WaitNotInLoop"
  }) // The monitor is held; the caller loops.
  private synchronized void waitBriefly(Task task) {
    BLOCKED.put(Thread.currentThread(), queue);
    waiters++;
    try {
      if (waitsForThisThread(Thread.currentThread())) {
        throw task.dropped("its queue is full, and only this thread could make room in it", null);
      }
      if (isFull()) {
        wait(LOOK_AGAIN_MILLIS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw task.dropped("the thread was interrupted while it waited for room in the queue", e);
    } finally {
      waiters--;
      BLOCKED.remove(Thread.currentThread());
    }
  }

  /** Follows a thread to the queue that blocks it, to that queue's worker, and so on. */
  static boolean waitsForThisThread(Thread waiter) {
    SerialQueue blocking = BLOCKED.get(waiter);
    for (int hops = BLOCKED.size(); blocking != null && blocking.isFull() && hops >= 0; hops--) {
      Thread worker = blocking.worker();
      if (Thread.currentThread().equals(worker)) {
        return true;
      }
      blocking = worker == null ? null : BLOCKED.get(worker);
    }
    return false;
  }
}
