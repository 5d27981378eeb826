package dev.belfry.nats;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.belfry.messages.bridge.Outgoing;
import io.nats.client.Connection;
import io.nats.client.JetStream;
import io.nats.client.JetStreamApiException;
import io.nats.client.api.PublishAck;
import io.nats.client.api.StreamInfo;
import io.nats.client.impl.Headers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Publishes to a stream. What is not acknowledged is sent again, and known there by its id. */
final class StreamPublisher extends Publisher {
  /** JetStream's code for a failure that passes, such as a cluster that has no leader yet. */
  private static final int UNAVAILABLE = 503;

  /** After this long with no answer, the cause is looked for. A denied message never gets one. */
  private static final long SUSPECT_NANOS = MILLISECONDS.toNanos(250);

  /** How long a broker that is up may give no answer, or have no stream, before that is lasting. */
  private static final long LASTING_NANOS = SECONDS.toNanos(15);

  private static final class Flight {
    final Outgoing message;
    CompletableFuture<PublishAck> ack;
    boolean settled;

    Flight(Outgoing message, CompletableFuture<PublishAck> ack) {
      this.message = message;
      this.ack = ack;
    }
  }

  private final Connection connection;
  private final Streams streams;
  private final JetStream jetStream;

  /** Keeps a stream from taking one event under two bridges' prefixes for a resend. */
  private final String idSuffix;

  /** Since when messages have gone unanswered although the broker answers other requests. */
  private @Nullable Long inVainSince;

  StreamPublisher(Connection connection, Streams streams, String prefix) {
    this.idSuffix = prefix.equals(Subjects.DEFAULT_PREFIX) ? "" : "@" + prefix;
    this.connection = connection;
    this.streams = streams;
    this.jetStream = streams.broker.jetStream();
  }

  @Override
  Headers headers(Outgoing message) {
    return marked(
        message,
        new Headers().add(CONTENT_TYPE, CLOUD_EVENT).add("Nats-Msg-Id", message.id() + idSuffix));
  }

  private CompletableFuture<PublishAck> send(Outgoing message) {
    try {
      return jetStream.publishAsync(message.event().address, headers(message), message.bytes());
    } catch (RuntimeException refused) {
      return CompletableFuture.failedFuture(refused);
    }
  }

  @Override
  void publish(Deque<Outgoing> unsent) throws InterruptedException, ExecutionException {
    List<Flight> flights = new ArrayList<>();
    for (Outgoing message = unsent.poll(); message != null; message = unsent.poll()) {
      if (!failsAsBefore(message)) {
        flights.add(new Flight(message, send(message)));
      }
    }
    try {
      Throwable passing = await(flights, SUSPECT_NANOS);
      if (passing != null) {
        findDenials(flights);
        passing = await(flights, Permissions.ANSWER_WAIT.toNanos());
      }
      if (passing == null || findLastingFaults(flights)) {
        inVainSince = null;
      } else {
        throw new ExecutionException(passing);
      }
    } finally {
      open(flights).forEach(flight -> unsent.add(flight.message));
    }
  }

  private static List<Flight> open(List<Flight> flights) {
    return flights.stream().filter(flight -> !flight.settled).toList();
  }

  /** Settles those that are answered within a time, and returns why any other is not. */
  private @Nullable Throwable await(List<Flight> flights, long nanos) throws InterruptedException {
    long deadline = System.nanoTime() + nanos;
    Throwable passing = null;
    for (Flight flight : open(flights)) {
      try {
        flight.ack.get(Math.max(0, deadline - System.nanoTime()), NANOSECONDS);
        flight.settled = true;
        flight.message.confirm();
      } catch (ExecutionException | TimeoutException | CancellationException e) {
        Optional<Throwable> refusal = refusal(e);
        refusal.ifPresent(
            cause -> flight.message.lose("it was refused: " + cause.getMessage(), cause));
        flight.settled = refusal.isPresent();
        passing = flight.settled ? passing : e;
      }
    }
    return passing;
  }

  /** Finds the answer that would be the same however often the message were sent. */
  private static Optional<Throwable> refusal(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
        .limit(5)
        .filter(
            cause ->
                cause instanceof IllegalArgumentException
                    || (cause instanceof JetStreamApiException api
                        // A stream that is full has the code of a passing failure.
                        && (api.getErrorCode() != UNAVAILABLE
                            || String.valueOf(api.getErrorDescription())
                                .matches("(?i).*(maximum|exceeded|insufficient|too large).*"))))
        .findFirst();
  }

  /** Sends one unanswered message of each subject again, and sees whether the server objects. */
  private void findDenials(List<Flight> flights) throws InterruptedException {
    Set<String> tried = new HashSet<>();
    try {
      // What was only slow has its answer by now, and is not sent twice.
      connection.flush(Permissions.ANSWER_WAIT);
      boolean objected = Permissions.hasObjected(connection);
      for (Flight probe : open(flights)) {
        String subject = probe.message.event().address;
        if (!probe.ack.isDone()
            && objected
            && tried.add(subject)
            && Permissions.denies(connection, subject, () -> probe.ack = send(probe.message))) {
          refuseAll(flights, subject, DENIED);
        }
      }
    } catch (TimeoutException brokerIsAway) {
      // Then that is the cause.
    }
  }

  private void refuseAll(List<Flight> flights, String subject, String reason) {
    for (Flight flight : open(flights)) {
      if (flight.message.event().address.equals(subject) && !isStored(flight)) {
        flight.settled = true;
        refuse(flight.message, reason);
      }
    }
  }

  private static boolean isStored(Flight flight) {
    return flight.ack.isDone() && !flight.ack.isCompletedExceptionally();
  }

  /** Fails what the stream will not come to take, and tells whether that was all. */
  private boolean findLastingFaults(List<Flight> flights) {
    List<String> taken = null;
    try {
      StreamInfo stream = streams.broker.getStreamInfo(streams.name);
      if (stream.getClusterInfo() != null && stream.getClusterInfo().getLeader() == null) {
        throw new IOException("The stream has no leader.");
      }
      taken = stream.getConfiguration().getSubjects();
    } catch (IOException | JetStreamApiException e) {
      if (!(e instanceof JetStreamApiException api && api.getErrorCode() == Streams.NOT_FOUND)) {
        inVainSince = null;
        return false;
      }
    }
    long now = System.nanoTime();
    inVainSince = inVainSince == null ? now : inVainSince;
    for (Flight flight : open(flights)) {
      String subject = flight.message.event().address;
      if (taken != null && !Subjects.notCovered(List.of(subject), taken).isEmpty()) {
        refuseAll(flights, subject, "stream " + streams.name + " does not take its subject");
      } else if (now - inVainSince > LASTING_NANOS) {
        refuseAll(
            flights,
            subject,
            "stream "
                + streams.name
                + (taken == null ? " is gone" : " is up, but does not answer it"));
      }
    }
    return open(flights).isEmpty();
  }
}
