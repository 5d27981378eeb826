package dev.belfry.events;

import org.jspecify.annotations.Nullable;

/** What waits in a {@link SerialQueue}: an event for all its listeners, or for one. */
abstract class Task {
  abstract Event<?> event();

  abstract void run();

  /** Reports that the task will not run, or did not finish, and fails whoever awaits it. */
  abstract void abandon(Throwable cause);

  /** Counts this task as dropped, and returns the exception that says why. */
  final EventDroppedException dropped(String reason, @Nullable Throwable cause) {
    return event().route.dropped(reason, cause);
  }
}
