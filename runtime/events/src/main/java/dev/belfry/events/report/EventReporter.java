package dev.belfry.events.report;

import dev.belfry.events.EventDroppedException;
import dev.belfry.events.ListenerFailure;
import dev.belfry.events.access.EventValues;
import org.jspecify.annotations.Nullable;

/** Counts and reports what happens to one event of one bus. */
public final class EventReporter {
  /** Stands for a listener in a report, once it is gone. */
  public static final String CLOSED_LISTENER = "a closed listener";

  private final BusReporter bus;
  private final String name;
  private final @Nullable EventCounters counters;

  EventReporter(BusReporter bus, String name, @Nullable EventCounters counters) {
    this.bus = bus;
    this.name = name;
    this.counters = counters;
  }

  public BusReporter bus() {
    return bus;
  }

  public void countEmitted() {
    if (counters != null) {
      counters.emitted();
    }
  }

  public void countQueued(int change) {
    if (counters != null) {
      counters.queued(change);
    }
  }

  public void countDropped() {
    bus.countDropped();
    if (counters != null) {
      counters.dropped();
    }
  }

  /** Counts a drop, and describes it. */
  public EventDroppedException dropped(String reason, @Nullable Throwable cause) {
    countDropped();
    return EventValues.get().dropped(name, reason, cause);
  }

  /** Counts and reports an emit that was under way when a listener was closed for a reason. */
  public void missed(String reason) {
    report(CLOSED_LISTENER, dropped(reason, null), false);
  }

  /** Counts a failure, and {@linkplain BusReporter#report reports} it. */
  public void report(Object listener, Throwable cause, boolean causedByErrorListener) {
    bus.report(count(listener, cause), causedByErrorListener);
  }

  /**
   * Counts a failure that will also be thrown, and tells the error listeners unless it is fatal.
   */
  public void announce(Object listener, Throwable cause) {
    ListenerFailure failure = count(listener, cause);
    if (!(cause instanceof Error)) {
      bus.errors().announceUnlessNested(failure);
    }
  }

  private ListenerFailure count(Object listener, Throwable cause) {
    if (counters != null && !(cause instanceof EventDroppedException)) {
      counters.failed();
    }
    return new ListenerFailure(name, listener, cause);
  }
}
