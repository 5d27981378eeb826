package dev.belfry.events.dispatch;

import dev.belfry.events.Event;
import dev.belfry.events.listeners.EventEntry;
import dev.belfry.events.listeners.ViewScope;
import java.util.Arrays;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One emit as the history keeps it. Guarded by the history, but for what a stop writes. */
final class HistoryRecord<P, L> {
  private final EventEntry<P, L> event;
  private final Occurrence<P> occurrence;
  private final boolean copies;
  private final @Nullable ViewScope view;
  private P payload;
  private @Nullable Arrival arrival;
  private @Nullable Delivery<P, L> replay;

  /** Whether the history is to pass it over. Set while it is queued, under that queue's lock. */
  private boolean forgotten;

  /** The order of the listener that stopped the emit. Those from there on did not hear it. */
  private volatile long stoppedAt = Long.MAX_VALUE;

  /** For a sticky event that was stopped: the value that those listeners heard last. */
  private volatile @Nullable HistoryRecord<?, ?> earlier;

  HistoryRecord(
      EventEntry<P, L> event,
      Occurrence<P> occurrence,
      P payload,
      boolean copies,
      @Nullable ViewScope view) {
    this.event = event;
    this.occurrence = occurrence;
    this.payload = payload;
    this.copies = copies;
    this.view = view;
  }

  EventEntry<P, L> event() {
    return event;
  }

  Occurrence<P> occurrence() {
    return occurrence;
  }

  /** Returns the view that it was emitted through, if any. */
  @Nullable ViewScope view() {
    return view;
  }

  /** Returns how it has come, or null if it was emitted here. */
  @Nullable Arrival arrival() {
    return arrival;
  }

  /** Returns the table or stream in whose order it has a place, if any. */
  @Nullable Object log() {
    return arrival == null || arrival.position() < 0 ? null : arrival.log();
  }

  long position() {
    return arrival == null ? 0 : arrival.position();
  }

  void arrivedAs(Arrival how) {
    arrival = how;
  }

  /** Tells whether it is not, or no longer, in an open transaction. */
  boolean isCommitted() {
    Commit commit = occurrence.commit();
    return commit == null || commit.isCommitted();
  }

  long sequence() {
    return occurrence.sequence().orElse(0);
  }

  void replacePayload(P standIn) {
    payload = standIn;
  }

  /** Returns it as a user sees it. This needs no lock, and may run a copier. */
  Event<P> asEvent() {
    return Delivery.replayOf(event, occurrence, payload, copies).eventForListener(true);
  }

  Delivery<P, L> replay() {
    if (replay == null) {
      replay = Delivery.replayOf(event, occurrence, payload, copies);
    }
    return replay;
  }

  /** Tells whether it has an argument of a loader's, and a schema that is not that loader's. */
  boolean holdsObjectOf(ClassLoader loader) {
    return event.row().getClass().getClassLoader() != loader
        && Arrays.stream(event.row().arguments(payload))
            .anyMatch(arg -> arg != null && arg.getClass().getClassLoader() == loader);
  }

  void forget() {
    forgotten = true;
  }

  boolean isForgotten() {
    return forgotten;
  }

  /** Notes the first listener after whose turn the emit was found stopped. */
  void noteStop(int order, @Nullable HistoryRecord<?, ?> displaced) {
    if (stoppedAt == Long.MAX_VALUE) {
      earlier = displaced == null ? null : displaced.lastHeardAt(order);
      stoppedAt = order;
    }
  }

  boolean wasStoppedBefore(int order) {
    return order >= stoppedAt;
  }

  /** Goes back from a sticky value to the last that was not stopped before a listener's turn. */
  @Nullable HistoryRecord<?, ?> lastHeardAt(int order) {
    HistoryRecord<?, ?> last = this;
    while (last != null && last.wasStoppedBefore(order)) {
      last = last.earlier;
    }
    return last;
  }

  void forgetEarlier(Predicate<HistoryRecord<?, ?>> unwanted) {
    HistoryRecord<?, ?> before = earlier;
    if (before != null && unwanted.test(before)) {
      earlier = null;
    } else if (before != null) {
      before.forgetEarlier(unwanted);
    }
  }
}
