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

  final long lastEpoch;

  Cutoff() {
    OPEN.incrementAndGet();
    lastEpoch = EPOCH.getAndIncrement();
  }

  /** Returns the epoch of an event that this thread emits. */
  static long epochHere() {
    long now = EPOCH.get();
    Event<?> cause = OPEN.get() == 0 ? null : Worker.eventHere();
    return cause == null ? now : cause.epoch;
  }

  boolean includes(Task task) {
    return task.event().epoch <= lastEpoch;
  }

  @Override
  public void close() {
    OPEN.decrementAndGet();
  }
}
