package dev.belfry.messages.bridge;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A message that waits to be sent.
 *
 * @param id what a stream knows a resend by
 * @param key the text of its key, if the broker takes one
 * @param marks its headers beside those that every message has
 * @param confirmation completes when the broker has it, if anyone has asked to know
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared, and nobody else has the array.
public record Outgoing(
    SharedEvent event,
    String id,
    @Nullable String key,
    byte[] bytes,
    Map<String, List<String>> marks,
    @Nullable CompletableFuture<Void> confirmation) {
  public void confirm() {
    if (confirmation != null) {
      confirmation.complete(null);
    }
  }

  public void lose(String reason, @Nullable Throwable cause) {
    RuntimeException failure = event.report("an event was not sent: " + reason, cause);
    if (confirmation != null) {
      confirmation.completeExceptionally(failure);
    }
  }
}
