package dev.belfry.nats;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.belfry.messages.bridge.Threads;
import io.nats.client.Connection;
import io.nats.client.Message;
import io.nats.client.Subscription;
import io.nats.client.api.ConsumerConfiguration;
import io.nats.client.support.Status;
import java.io.IOException;
import java.time.Duration;
import java.util.function.Consumer;

/** Asks the broker for messages, one request at a time and within the consumer's own limits. */
final class Puller {
  /** What a message's subjects and headers may add to its size. */
  private static final int OVERHEAD = 8192;

  private static final Duration SLACK = Duration.ofSeconds(1);

  private final Connection connection;
  private final Durable durable;
  private final String inbox;
  private final Subscription replies;
  private long requests;

  Puller(Connection connection, Durable durable) {
    this.connection = connection;
    this.durable = durable;
    this.inbox = connection.createInbox();
    this.replies = connection.subscribe(inbox + ".*");
    replies.setPendingLimits(0, 0); // The window is the bound.
  }

  /**
   * Passes on up to {@code count} messages that come within a time. Throws if the broker refuses.
   */
  void pull(int count, long bytes, Duration time, Consumer<Message> taker)
      throws IOException, InterruptedException {
    ConsumerConfiguration limits = durable.settings();
    long batch = atMost(count, limits.getMaxBatch());
    long maxBytes =
        atMost(Math.max(bytes, connection.getMaxPayload() + OVERHEAD), limits.getMaxBytes());
    long expires =
        atMost(
            time.toNanos(), limits.getMaxExpires() == null ? 0 : limits.getMaxExpires().toNanos());
    String reply = inbox + "." + ++requests;
    connection.publish(
        "$JS.API.CONSUMER.MSG.NEXT." + durable.stream + "." + durable.name,
        reply,
        ("{\"batch\":" + batch + ",\"max_bytes\":" + maxBytes + ",\"expires\":" + expires + "}")
            .getBytes(US_ASCII));
    long deadline = System.nanoTime() + expires + SLACK.toNanos();
    for (int taken = 0; taken < batch; ) {
      Message message = replies.nextMessage(Threads.timeLeft(deadline));
      if (message == null) {
        return;
      }
      if (message.isJetStream()) {
        taker.accept(message);
        taken++;
      } else if (message.isStatusMessage() && reply.equals(message.getSubject())) {
        checkEnd(message.getStatus(), taken);
        return;
      }
    }
  }

  private static long atMost(long wanted, long limit) {
    return limit > 0 ? Math.min(wanted, limit) : wanted;
  }

  /** A request ends when it expires, when its bytes are used up, or when its server steps down. */
  private static void checkEnd(Status status, int taken) throws IOException {
    String words = String.valueOf(status.getMessage());
    boolean ordinary =
        taken > 0
            || status.getCode() == Status.REQUEST_TIMEOUT_CODE
            || status.getCode() == Status.NOT_FOUND_CODE
            || words.matches("(?i).*(Leadership Change|Server Shutdown|MaxWaiting).*");
    if (!ordinary) {
      throw new IOException("The broker answered " + status.getCode() + " " + words);
    }
  }

  /** Passes on what has come too late for its request, and stops. */
  void close(Consumer<Message> taker) throws InterruptedException {
    while (replies.getPendingMessageCount() > 0) {
      Message late = replies.nextMessage(Duration.ofMillis(1));
      if (late != null && late.isJetStream()) {
        taker.accept(late);
      }
    }
    replies.unsubscribe();
  }
}
