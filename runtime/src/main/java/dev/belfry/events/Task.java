package dev.belfry.events;

import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What waits in a {@link SerialQueue}: an event for all its listeners, or for one. Only {@link
 * #run} and {@link #fail} call a user's code. The other methods need the queue's lock.
 */
abstract class Task {
  abstract Event<?> event();

  /** Claims the first listener as the task leaves its queue, so that a close never misses it. */
  abstract void begin();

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

  /** Reports what broke the task off, and fails whoever awaits it. */
  abstract void fail(Throwable cause);

  /** Tells whether any of these listeners has yet to hear the event, or is hearing it. */
  abstract boolean isFor(Predicate<Registration> listeners);

  /** Gives the task up, because it will not run. */
  abstract void abandon(Losses losses);

  /** Gives up what these listeners have yet to hear. The task goes on for the others. */
  abstract void withdraw(Predicate<Registration> listeners, Losses losses);

  /**
   * Counts the task as turned away, and returns the exception for its emitter; or null if its fate
   * is sealed already.
   */
  abstract @Nullable EventDroppedException refuse(String reason, @Nullable Throwable cause);
}
