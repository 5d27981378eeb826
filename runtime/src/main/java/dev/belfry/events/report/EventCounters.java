package dev.belfry.events.report;

import dev.belfry.events.EventStatistics;
import java.time.Clock;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;

/** Counts what happens to one event. */
final class EventCounters {
  private static final int WINDOW_SECONDS = 10;

  private final LongAdder failures = new LongAdder();
  private final LongAdder dropped = new LongAdder();
  private final AtomicLong queued = new AtomicLong();

  private final Clock clock;
  private final long[] seconds = new long[WINDOW_SECONDS];
  private final long[] counts = new long[WINDOW_SECONDS];
  private long count;

  EventCounters(Clock clock) {
    this.clock = clock;
  }

  void emitted() {
    long second = clock.millis() / 1000;
    int bucket = Math.floorMod(second, WINDOW_SECONDS);
    synchronized (this) {
      if (seconds[bucket] != second) {
        seconds[bucket] = second;
        counts[bucket] = 0;
      }
      counts[bucket]++;
      count++;
    }
  }

  void failed() {
    failures.increment();
  }

  void dropped() {
    dropped.increment();
  }

  void queued(int change) {
    queued.addAndGet(change);
  }

  EventStatistics read() {
    long second = clock.millis() / 1000;
    synchronized (this) {
      long recent = 0;
      for (int bucket = 0; bucket < WINDOW_SECONDS; bucket++) {
        recent += second - seconds[bucket] < WINDOW_SECONDS ? counts[bucket] : 0;
      }
      return new EventStatistics(
          count, (double) recent / WINDOW_SECONDS, failures.sum(), dropped.sum(), queued.get());
    }
  }
}
