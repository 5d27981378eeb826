package dev.belfry.events;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What waits in a {@link SerialQueue}: an event for all its listeners, or for one. */
abstract class Task {
  abstract Event<?> event();

  /**
   * Runs the task as part of the hook that caused its event, if one did, so that it cannot loop.
   */
  final void run() {
    Event<?> event = event();
    if (!event.causedByErrorListener && !event.causedByUnheardHook) {
      runHere();
      return;
    }
    Hub hub = event.route.hub;
    Runnable inner =
        event.causedByErrorListener
            ? () -> hub.failures().listeners.within(this::runHere)
            : this::runHere;
    if (event.causedByUnheardHook) {
      Objects.requireNonNull(hub.unheard).within(inner);
    } else {
      inner.run();
    }
  }

  abstract void runHere();

  /** Reports that the task will not run, or did not finish, and fails whoever awaits it. */
  abstract void abandon(Throwable cause);

  /** Counts this task as dropped, and returns the exception that says why. */
  final EventDroppedException dropped(String reason, @Nullable Throwable cause) {
    return event().route.dropped(reason, cause);
  }
}
