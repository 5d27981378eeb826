package dev.belfry.outbox;

import java.time.Duration;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What is to be noted of an event that has not been heard by all.
 *
 * @param pause how long its lane waits, or null if the event is now a dead letter
 * @param problem the end of a sentence about the event
 */
record FailedAttempt(
    StoredEvent event,
    int failures,
    int offers,
    Set<String> finished,
    @Nullable Duration pause,
    String problem,
    @Nullable Throwable cause) {
  static FailedAttempt dead(StoredEvent event, String problem, @Nullable Throwable cause) {
    return new FailedAttempt(
        event, event.failures(), event.offers(), event.finished(), null, problem, cause);
  }

  boolean isDead() {
    return pause == null;
  }
}
