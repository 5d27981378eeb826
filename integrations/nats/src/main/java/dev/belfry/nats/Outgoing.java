package dev.belfry.nats;

import io.nats.client.impl.Headers;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A message that waits to be sent.
 *
 * @param id what the stream knows a resend by
 * @param marks its headers beside those that every message has
 * @param confirmation completes when the broker has it, if anyone has asked to know
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared, and nobody else has the array.
record Outgoing(
    SharedEvent event,
    String id,
    byte[] bytes,
    @Nullable Headers marks,
    @Nullable CompletableFuture<Void> confirmation) {
  /** Returns some headers with its own added. */
  Headers marked(Headers common) {
    if (marks == null) {
      return common;
    }
    Headers all = new Headers(common);
    marks.forEach(all::add);
    return all;
  }

  void confirm() {
    if (confirmation != null) {
      confirmation.complete(null);
    }
  }

  void lose(String reason, @Nullable Throwable cause) {
    BridgeException failure = event.report("an event was not sent: " + reason, cause);
    if (confirmation != null) {
      confirmation.completeExceptionally(failure);
    }
  }
}
