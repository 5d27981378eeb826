package dev.belfry.events;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Parts the events that were emitted before some listeners began to close from those emitted after,
 * so that the close can end while others go on emitting. Each cutoff ends an epoch. What a queued
 * listener emits belongs to the epoch of the event that it is hearing, on whichever bus.
 */
final class Cutoff implements AutoCloseable {
  private static final AtomicLong EPOCH = new AtomicLong();
  private static final AtomicInteger OPEN = new AtomicInteger();

  /** The cutoff on whose near side this thread's emits fall, while it runs {@link #before}. */
  private static final ThreadLocal<Cutoff> ENTERED = new ThreadLocal<>();

  final long lastEpoch;

  Cutoff() {
    OPEN.incrementAndGet();
    lastEpoch = EPOCH.getAndIncrement();
  }

  /** Returns the epoch of an event that this thread emits. */
  static long epochHere() {
    long now = EPOCH.get();
    if (OPEN.get() == 0) {
      return now;
    }
    Cutoff entered = ENTERED.get();
    Event<?> cause = Worker.eventHere();
    return Math.min(entered == null ? now : entered.lastEpoch, cause == null ? now : cause.epoch);
  }

  /** Runs code as if the cutoff had not come yet. */
  void before(Runnable code) {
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

  boolean includes(Task task) {
    return task.event().epoch <= lastEpoch;
  }

  @Override
  public void close() {
    OPEN.decrementAndGet();
  }
}
