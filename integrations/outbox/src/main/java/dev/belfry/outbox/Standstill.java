package dev.belfry.outbox;

import java.time.Duration;

/** Notices that the first row of an index is passed over time after time, as a locked one is. */
final class Standstill {
  private final Duration limit;
  private final Alarm tooLong = new Alarm();
  private long position = Long.MIN_VALUE;

  Standstill(Duration lease) {
    this.limit = lease.plusSeconds(1);
  }

  /** Notes where the first row is, and tells whether it has been there for too long. */
  boolean isAt(long first) {
    if (first != position) {
      position = first;
      tooLong.setIn(limit);
    }
    return first != Long.MIN_VALUE && tooLong.isDue();
  }
}
