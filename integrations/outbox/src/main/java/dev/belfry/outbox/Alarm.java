package dev.belfry.outbox;

import java.time.Duration;

/** A time from which something is due. At first it is due. */
final class Alarm {
  private long at = System.nanoTime();

  void setIn(Duration time) {
    at = System.nanoTime() + time.toNanos();
  }

  boolean isDue() {
    return System.nanoTime() - at >= 0;
  }
}
