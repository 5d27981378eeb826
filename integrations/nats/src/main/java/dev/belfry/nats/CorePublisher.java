package dev.belfry.nats;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.belfry.messages.bridge.Outgoing;
import io.nats.client.Connection;
import io.nats.client.impl.Headers;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeoutException;

/**
 * Publishes over core NATS, which acknowledges nothing. But a ping that is answered with no error
 * before it shows that the server has taken all that came first.
 */
final class CorePublisher extends Publisher {
  private static final Headers HEADERS =
      new Headers(new Headers().add(CONTENT_TYPE, CLOUD_EVENT), true);

  /** How long a subject that was allowed goes unchecked, unless a confirmation is wanted. */
  private static final long TRUST_NANOS = SECONDS.toNanos(5);

  private final Connection connection;
  private final Map<String, Long> allowedAt = new HashMap<>();

  CorePublisher(Connection connection) {
    this.connection = connection;
  }

  @Override
  Headers headers(Outgoing message) {
    return marked(message, HEADERS);
  }

  @Override
  void publish(Deque<Outgoing> unsent) throws InterruptedException {
    long now = System.nanoTime();
    for (Outgoing message = unsent.peek(); message != null; message = unsent.peek()) {
      Long allowed = allowedAt.get(message.event().address);
      if (failsAsBefore(message)) {
        unsent.remove();
      } else if (message.confirmation() == null && allowed != null && now - allowed < TRUST_NANOS) {
        send(message);
        unsent.remove();
      } else {
        publishChecked(unsent, message.event().address);
      }
    }
  }

  private boolean send(Outgoing message) {
    try {
      connection.publish(message.event().address, headers(message), message.bytes());
      return true;
    } catch (IllegalArgumentException refused) {
      message.lose("the client refused it", refused);
      return false;
    }
  }

  /** Publishes the first messages, as long as they have one subject, and waits for the server. */
  private void publishChecked(Deque<Outgoing> unsent, String subject) throws InterruptedException {
    List<Outgoing> sent = new ArrayList<>();
    Runnable sendAll =
        () -> {
          while (!unsent.isEmpty() && unsent.getFirst().event().address.equals(subject)) {
            if (send(unsent.getFirst())) {
              sent.add(unsent.getFirst());
            }
            unsent.remove();
          }
        };
    try {
      if (Permissions.denies(connection, subject, sendAll)) {
        allowedAt.remove(subject);
        sent.forEach(message -> refuse(message, DENIED));
      } else {
        allowedAt.put(subject, System.nanoTime());
        sent.forEach(Outgoing::confirm);
      }
    } catch (TimeoutException e) {
      unconfirmed(sent, e);
    } catch (InterruptedException | RuntimeException e) {
      unconfirmed(sent, e);
      throw e;
    }
  }

  private static void unconfirmed(List<Outgoing> sent, Exception cause) {
    sent.stream()
        .filter(message -> message.confirmation() != null)
        .forEach(message -> message.lose("the server did not confirm it", cause));
  }
}
