package dev.belfry.outbox;

import java.time.Instant;
import java.util.Optional;

/**
 * A stored event that was set aside because it could not be read, or because listeners kept failing
 * on it. Later events of its key wait until it is retried or discarded.
 *
 * @param id the number of its row
 * @param event the event's full name
 * @param key its key as text, if it has one
 * @param message the CloudEvent that was stored, as JSON
 * @param cause why it was set aside, including what a listener last threw, if one did
 * @param storedAt when it was emitted
 */
public record DeadLetter(
    long id, String event, Optional<String> key, String message, String cause, Instant storedAt) {
  /** Leaves the message out, which may be large or private. */
  @Override
  public String toString() {
    return "Stored event " + id + " (" + event + ") " + cause;
  }
}
