package dev.belfry.nats;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.belfry.messages.bridge.Outgoing;
import io.nats.client.impl.Headers;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;

/**
 * Hands messages to the broker, on the {@link MessageSender}'s thread, and settles each on its own.
 */
abstract class Publisher {
  static final String CONTENT_TYPE = "Content-Type";
  static final String CLOUD_EVENT = "application/cloudevents+json";
  static final String DENIED = "the server's permissions deny its subject";

  /** Finding a refusal out takes a while, so for this long its subject's events fail at once. */
  private static final long REMEMBERED_NANOS = SECONDS.toNanos(1);

  private record Refusal(String reason, long at) {}

  private final Map<String, Refusal> refused = new HashMap<>();

  abstract Headers headers(Outgoing message);

  /** Returns some headers with a message's own added. */
  static Headers marked(Outgoing message, Headers common) {
    if (message.marks().isEmpty()) {
      return common;
    }
    Headers all = new Headers(common);
    message.marks().forEach(all::add);
    return all;
  }

  /**
   * Sends what it can, and removes each message that it has settled. Throws on a passing failure.
   */
  abstract void publish(Deque<Outgoing> unsent)
      throws InterruptedException, ExecutionException, TimeoutException;

  final void refuse(Outgoing message, String reason) {
    refused.put(message.event().address, new Refusal(reason, System.nanoTime()));
    message.lose(reason, null);
  }

  /** Fails a message if its subject has just been refused, and tells whether it did. */
  final boolean failsAsBefore(Outgoing message) {
    Refusal refusal = refused.isEmpty() ? null : refused.get(message.event().address);
    if (refusal == null || System.nanoTime() - refusal.at > REMEMBERED_NANOS) {
      return false;
    }
    message.lose(refusal.reason, null);
    return true;
  }
}
