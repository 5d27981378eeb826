package dev.belfry.events.listeners;

import dev.belfry.events.queue.Cutoff;

/** What becomes of one event for one listener. This is the only place that decides it. */
public enum Fate {
  /** The listener is called. */
  HEARD,

  /** Nothing is owed: the user closed the listener first, or the event was never due to it. */
  NOT_DUE,

  /** The loss is counted and reported, and the event's future fails. */
  DROPPED;

  /**
   * Decides, and spends a {@code once}. So it is asked one time for each event and listener.
   *
   * @param deliverable false if the event is being given up
   */
  public static Fate of(ListenerLink<?> link, long epoch, boolean deliverable) {
    ListenerEntry listener = link.listener();
    if (!isDue(link, epoch)) {
      return NOT_DUE;
    }
    if (listener.retirement() != null) {
      return listener.spend() ? DROPPED : NOT_DUE;
    }
    if (!deliverable) {
      return DROPPED;
    }
    return listener.spend() ? HEARD : NOT_DUE;
  }

  /** Tells whether an event of an {@linkplain Cutoff epoch} is owed to a listener. */
  public static boolean isDue(ListenerLink<?> link, long epoch) {
    ListenerEntry listener = link.listener();
    return !link.isWithdrawn()
        && !listener.isClosedByUser()
        && !listener.isSpent()
        && epoch <= listener.lastEpoch();
  }
}
