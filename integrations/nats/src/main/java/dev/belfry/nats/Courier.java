package dev.belfry.nats;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.nats.client.Connection;
import io.nats.client.JetStream;
import io.nats.client.JetStreamApiException;
import io.nats.client.api.PublishAck;
import io.nats.client.impl.Headers;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Takes messages from the outbox to the broker, in order, and waits out the broker's absence. */
final class Courier {
  private static final String CONTENT_TYPE = "Content-Type";
  private static final String CLOUD_EVENT = "application/cloudevents+json";
  private static final Headers CORE_HEADERS =
      new Headers(new Headers().add(CONTENT_TYPE, CLOUD_EVENT), true);
  private static final Duration ANSWER_WAIT = Duration.ofSeconds(5);
  private static final long RETRY_MILLIS = 100;

  /** JetStream's own code for a failure that passes, such as a cluster that has no leader yet. */
  private static final int UNAVAILABLE = 503;

  private final Connection connection;
  private final @Nullable JetStream jetStream;
  private final Outbox outbox;
  private final Thread thread = NatsBridge.daemon("belfry-nats-send", this::run);
  private final String idPrefix = UUID.randomUUID() + "-";
  private final AtomicLong ids = new AtomicLong();
  private volatile boolean givenUp;

  /** Whether the failure that holds sending up has been reported. */
  private boolean reported;

  Courier(Connection connection, @Nullable JetStream jetStream, Outbox outbox) {
    this.connection = connection;
    this.jetStream = jetStream;
    this.outbox = outbox;
  }

  void start() {
    thread.start();
  }

  /** Runs on the emitting thread, so that the message has the arguments as they are now. */
  void send(
      SharedEvent event,
      List<@Nullable Object> args,
      @Nullable CompletableFuture<Void> confirmation) {
    String id = idPrefix + ids.incrementAndGet();
    byte[] bytes = event.encode(id, args);
    // The client's own check leaves the headers out, and the server drops a connection that goes
    // over.
    long size = bytes.length + (long) headers(id).serializedLength();
    long limit = connection.getMaxPayload();
    if (limit > 0 && size > limit) {
      throw event.failure(
          "an event was not sent: it has "
              + size
              + " bytes, and the server's max_payload is "
              + limit,
          null);
    }
    outbox.add(new Outgoing(event, id, bytes, confirmation));
  }

  private Headers headers(String id) {
    return jetStream == null
        ? CORE_HEADERS
        : new Headers().add(CONTENT_TYPE, CLOUD_EVENT).add("Nats-Msg-Id", id);
  }

  private void run() {
    Deque<Outgoing> unsent = new ArrayDeque<>();
    try {
      for (unsent.addAll(outbox.nextBatch());
          !unsent.isEmpty();
          unsent.addAll(outbox.nextBatch())) {
        while (!attempt(unsent)) {
          Thread.sleep(RETRY_MILLIS);
        }
      }
    } catch (InterruptedException closed) {
      unsent.forEach(
          message -> message.lose("the bridge was closed before the broker confirmed it", null));
    }
  }

  /** Sends what it can, removing it from {@code unsent}, and tells whether that was all. */
  private boolean attempt(Deque<Outgoing> unsent) throws InterruptedException {
    if (givenUp) {
      throw new InterruptedException();
    }
    if (connection.getStatus() == Connection.Status.CLOSED) {
      unsent.forEach(message -> message.lose("the connection is closed", null));
      unsent.clear();
    } else if (connection.getStatus() == Connection.Status.CONNECTED) {
      try {
        if (jetStream == null) {
          publish(unsent);
        } else {
          store(jetStream, unsent);
        }
        reported = false;
      } catch (RuntimeException | ExecutionException | TimeoutException passing) {
        if (!reported && !unsent.isEmpty()) {
          reported = true;
          unsent.getFirst().event().report("sending is held up, and will be tried again", passing);
        }
      }
    }
    return unsent.isEmpty();
  }

  private void publish(Deque<Outgoing> unsent) throws InterruptedException {
    List<Outgoing> toConfirm = new ArrayList<>();
    try {
      for (Outgoing message = unsent.peek(); message != null; message = unsent.peek()) {
        try {
          connection.publish(message.event().subject, CORE_HEADERS, message.bytes());
          if (message.confirmation() != null) {
            toConfirm.add(message);
          }
        } catch (IllegalArgumentException refused) {
          message.lose("the client refused it", refused);
        }
        unsent.remove();
      }
    } finally {
      confirm(toConfirm);
    }
  }

  /**
   * Core NATS acknowledges nothing, but a ping that is answered shows that the server has all
   * before it.
   */
  private void confirm(List<Outgoing> published) throws InterruptedException {
    if (published.isEmpty()) {
      return;
    }
    try {
      connection.flush(ANSWER_WAIT);
      published.forEach(Outgoing::confirm);
    } catch (TimeoutException | InterruptedException e) {
      published.forEach(message -> message.lose("the server did not confirm it", e));
      if (e instanceof InterruptedException closed) {
        throw closed;
      }
    }
  }

  /** What is not acknowledged is sent again, and the broker knows a second copy by its id. */
  private void store(JetStream stream, Deque<Outgoing> unsent)
      throws InterruptedException, ExecutionException, TimeoutException {
    List<CompletableFuture<PublishAck>> acks = new ArrayList<>();
    for (Outgoing message : unsent) {
      try {
        acks.add(
            stream.publishAsync(message.event().subject, headers(message.id()), message.bytes()));
      } catch (IllegalArgumentException refused) {
        acks.add(CompletableFuture.failedFuture(refused));
      }
    }
    for (CompletableFuture<PublishAck> ack : acks) {
      try {
        ack.get(ANSWER_WAIT.toSeconds(), SECONDS);
        unsent.remove().confirm();
      } catch (ExecutionException e) {
        Throwable refusal = refusal(e).orElseThrow(() -> e);
        unsent.remove().lose("it was refused: " + refusal.getMessage(), refusal);
      }
    }
  }

  /** Finds the answer that would be the same however often the message were sent. */
  private static Optional<Throwable> refusal(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
        .limit(5)
        .filter(
            cause ->
                cause instanceof IllegalArgumentException
                    || (cause instanceof JetStreamApiException api
                        && api.getErrorCode() != UNAVAILABLE))
        .findFirst();
  }

  /** Sends what is buffered until the deadline, and reports the rest. */
  void close(long deadline, SharedEvent anyEvent) {
    List<Outgoing> left = outbox.close(deadline);
    givenUp = true;
    if (!Thread.currentThread().equals(thread)) {
      thread.interrupt();
      NatsBridge.join(thread, System.nanoTime() + ANSWER_WAIT.toNanos());
    }
    left.forEach(message -> message.lose("the bridge was closed first", null));
    try {
      if (jetStream == null && ids.get() > 0) {
        connection.flush(NatsBridge.timeLeft(deadline));
      }
    } catch (TimeoutException | InterruptedException e) {
      if (e instanceof InterruptedException) {
        Thread.currentThread().interrupt();
      }
      anyEvent.report("the bridge was closed before the server confirmed its last events", e);
    }
  }
}
