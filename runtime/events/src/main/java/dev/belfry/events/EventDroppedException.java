package dev.belfry.events;

import org.jspecify.annotations.Nullable;

/**
 * Says that an event was not delivered, and why: a full queue, an executor that refused it, a bus
 * that was paused, or a bus, view or plugin that was closed before the event's turn.
 */
public final class EventDroppedException extends IllegalStateException {
  private static final long serialVersionUID = 1L;

  final String event;

  EventDroppedException(String event, String reason, @Nullable Throwable cause) {
    super("Event '" + event + "' was dropped: " + reason + ".", cause);
    this.event = event;
  }
}
