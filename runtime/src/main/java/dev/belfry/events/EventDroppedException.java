package dev.belfry.events;

import org.jspecify.annotations.Nullable;

/**
 * Says that an event was not delivered, and why: a full queue, an executor that refused it, or a
 * bus that was paused or closed.
 */
public final class EventDroppedException extends IllegalStateException {
  private static final long serialVersionUID = 1L;

  EventDroppedException(String event, String reason, @Nullable Throwable cause) {
    super("Event '" + event + "' was dropped: " + reason + ".", cause);
  }
}
