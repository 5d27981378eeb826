package dev.belfry.outbox;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A worker's hold on one lane: the next events of one key, and what has become of them. One thread
 * at a time works on it, and hands it to the next through a queue or a future.
 */
final class Lease {
  final long lane;

  /** Whether it was taken from a worker that died, which one of its events may have caused. */
  final boolean suspect;

  final List<StoredEvent> events;
  private int heard;
  private @Nullable FailedAttempt attempt;

  /** Until when, by {@link System#nanoTime}, no other worker can have the lane. */
  private volatile long safeUntil;

  Lease(long lane, boolean suspect, List<StoredEvent> events, long safeUntil) {
    this.lane = lane;
    this.suspect = suspect;
    this.events = events;
    this.safeUntil = safeUntil;
  }

  void holdUntil(long time) {
    safeUntil = time;
  }

  /** Returns the event to deliver now, or null if there is none or the lane may be another's. */
  @Nullable StoredEvent next() {
    return attempt != null
            || heard == events.size()
            || System.nanoTime() - safeUntil >= 0
            || events.get(heard).dead()
        ? null
        : events.get(heard);
  }

  /** Notes the outcome of the next event: null if all have heard it. */
  void note(@Nullable FailedAttempt outcome) {
    attempt = outcome;
    heard += outcome == null ? 1 : 0;
  }

  List<StoredEvent> heard() {
    return events.subList(0, heard);
  }

  /** Returns the events of which there is something to record. */
  List<StoredEvent> tried() {
    return events.subList(0, heard + (attempt == null ? 0 : 1));
  }

  @Nullable FailedAttempt attempt() {
    return attempt;
  }
}
