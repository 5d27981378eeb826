package dev.belfry.nats;

import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A message that waits to be sent.
 *
 * @param confirmation completes when the broker has it, if anyone has asked to know
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared, and nobody else has the array.
record Outgoing(
    SharedEvent event, String id, byte[] bytes, @Nullable CompletableFuture<Void> confirmation) {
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
