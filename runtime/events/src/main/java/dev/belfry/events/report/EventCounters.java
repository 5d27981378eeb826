package dev.belfry.events.report;

import dev.belfry.events.EventStatistics;
import java.time.Clock;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;

/** Counts what happens to one event. */
final class EventCounters {
  private static final int WINDOW_SECONDS = 10;

  /**
   * Reading the system's clock costs more than an emit. So once a second has had this many, it is
   * read only for each {@link #STRIDE}th, and those between count for the second last read.
   */
  private static final int BUSY_SECOND = 4096;

  private static final int STRIDE = 64;

  private final LongAdder failures = new LongAdder();
  private final LongAdder dropped = new LongAdder();
  private final AtomicLong queued = new AtomicLong();

  private final Clock clock;
  private final boolean mayStride;
  private final AtomicLong count = new AtomicLong();

  /** The count at which the clock is next read. */
  private volatile long nextReading;

  // Guarded by this.
  private final long[] seconds = new long[WINDOW_SECONDS];
  private final long[] counts = new long[WINDOW_SECONDS];
  private long dated;
  private long lastSecond;

  EventCounters(Clock clock, boolean mayStride) {
    this.clock = clock;
    this.mayStride = mayStride;
  }

  void emitted() {
    if (count.incrementAndGet() >= nextReading) {
      date(clock.millis() / 1000, mayStride);
    }
  }

  /** Gives each emit since the last reading its second. */
  private synchronized void date(long now, boolean strideIfBusy) {
    long second = nextReading > 0 ? lastSecond : now;
    int bucket = Math.floorMod(second, WINDOW_SECONDS);
    if (seconds[bucket] != second) {
      seconds[bucket] = second;
      counts[bucket] = 0;
    }
    long total = count.get();
    counts[bucket] += total - dated;
    dated = total;
    lastSecond = now;
    nextReading =
        strideIfBusy && second == now && counts[bucket] >= BUSY_SECOND ? total + STRIDE : 0;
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
      date(second, false);
      long recent = 0;
      for (int bucket = 0; bucket < WINDOW_SECONDS; bucket++) {
        recent += second - seconds[bucket] < WINDOW_SECONDS ? counts[bucket] : 0;
      }
      return new EventStatistics(
          dated, (double) recent / WINDOW_SECONDS, failures.sum(), dropped.sum(), queued.get());
    }
  }
}
