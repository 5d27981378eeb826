package dev.belfry.events.queue;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Parts the work that arose before a close began from what came after, so that the close can end
 * while others go on adding. Each cutoff ends an epoch. What a task causes belongs to that task's
 * epoch, on whichever queue.
 */
public final class Cutoff implements AutoCloseable {
  private static final AtomicLong EPOCH = new AtomicLong();
  private static final AtomicInteger OPEN = new AtomicInteger();

  /** The cutoff on whose near side this thread's work falls, while it runs {@link #before}. */
  private static final ThreadLocal<Cutoff> ENTERED = new ThreadLocal<>();

  private final long lastEpoch;

  public Cutoff() {
    OPEN.incrementAndGet();
    lastEpoch = EPOCH.getAndIncrement();
  }

  public long lastEpoch() {
    return lastEpoch;
  }

  /** Returns the epoch of work that this thread causes. */
  public static long epochHere() {
    long now = EPOCH.get();
    if (OPEN.get() == 0) {
      return now;
    }
    Cutoff entered = ENTERED.get();
    Task cause = QueueWorker.taskHere();
    return Math.min(
        entered == null ? now : entered.lastEpoch, cause == null ? now : cause.subject().epoch());
  }

  /** Runs code as if the cutoff had not come yet. */
  public void before(Runnable code) {
    Cutoff outer = ENTERED.get();
    ENTERED.set(outer != null ? outer : this);
    try {
      code.run();
    } finally {
      if (outer == null) {
        ENTERED.remove();
      }
    }
  }

  public boolean includes(Task task) {
    return task.subject().epoch() <= lastEpoch;
  }

  @Override
  public void close() {
    OPEN.decrementAndGet();
  }
}
