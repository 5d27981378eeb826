package dev.belfry.nats;

import io.nats.client.Message;
import java.io.IOException;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Takes messages to the local listeners of their events. */
final class Inbox {
  /** How the handling of a message ended. */
  enum Outcome {
    DONE,
    /** A listener failed, and might not the next time. */
    FAILED,
    /** The message will never be readable. */
    UNREADABLE
  }

  /** The events that are received, by subject. */
  final Map<String, SharedEvent> events;

  private final Set<String> names;

  Inbox(Map<String, SharedEvent> events) {
    this.events = events;
    this.names = events.values().stream().map(event -> event.name).collect(Collectors.toSet());
  }

  /**
   * Handles a message. Whatever goes wrong has been reported by the time that the future completes.
   */
  CompletableFuture<Outcome> handle(Message message) {
    SharedEvent event = events.get(message.getSubject());
    @Nullable Object[] args;
    try {
      args = event == null ? null : event.decode(message.getData(), names::contains);
    } catch (IOException | RuntimeException e) {
      Objects.requireNonNull(event).report("a message cannot be read: " + e.getMessage(), e);
      return CompletableFuture.completedFuture(Outcome.UNREADABLE);
    }
    if (event == null || args == null) {
      return CompletableFuture.completedFuture(Outcome.DONE);
    }
    try {
      return event
          .relay
          .deliver(event.name, args)
          .handle((done, failure) -> failure == null ? Outcome.DONE : Outcome.FAILED);
    } catch (RuntimeException | Error e) {
      event.report("an event was not delivered: " + e, e);
      return CompletableFuture.completedFuture(Outcome.FAILED);
    }
  }

  /** Reports a failure that concerns no one event, to each bus that would have heard of it. */
  void reportToAll(String problem, @Nullable Throwable cause) {
    Set<String> told = new HashSet<>();
    events.values().stream()
        .filter(event -> told.add(event.relay.origin()))
        .forEach(event -> event.report(problem, cause));
  }
}
