package dev.belfry.nats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.belfry.messages.bridge.OwnGroups;
import io.nats.client.Connection;
import io.nats.client.JetStream;
import io.nats.client.JetStreamApiException;
import io.nats.client.api.MessageInfo;
import io.nats.client.api.StreamInfoOptions;
import io.nats.client.api.Subject;
import io.nats.client.impl.Headers;
import java.io.IOException;
import java.net.URLDecoder;
import java.time.Instant;
import java.util.HexFormat;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One durable name's part of the stream of dead letters, which is made when it is first needed. */
final class DeadLetters {

  private static final String SUBJECT = "Belfry-Subject";
  private static final String CAUSE = "Belfry-Cause";
  private static final String DATA = "Belfry-Data";
  private static final int LONGEST_CAUSE = 1000;
  private static final byte[] NO_BYTES = {};

  /**
   * A store that gets no answer costs a timeout, which must not hold the good events up each time.
   */
  private static final long REST_NANOS = SECONDS.toNanos(15);

  final String stream;
  private final Connection connection;
  private final Streams streams;
  private final JetStream jetStream;
  private final String durable;
  private final String subjects;
  private volatile boolean ensured;
  private volatile long restUntil = System.nanoTime();

  DeadLetters(Connection connection, Streams streams, String durable) {
    this.connection = connection;
    this.streams = streams;
    this.jetStream = streams.broker.jetStream();
    this.durable = durable;
    this.stream = streams.name + "_DEAD";
    this.subjects = "_BELFRY.dead." + streams.name + ".";
  }

  /** A message of the main stream. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Original(
      long sequence,
      Instant time,
      String subject,
      @Nullable Headers headers,
      byte @Nullable [] data) {}

  /** Stores a message. Twice in a short time is once, since the broker knows it by an id. */
  void add(Original message, String cause) throws IOException, JetStreamApiException {
    if (restUntil - System.nanoTime() > 0) {
      throw new IOException(
          "The broker did not answer a moment ago. Check the permissions for " + subjects + ">");
    }
    try {
      store(message, cause);
    } catch (IOException unanswered) {
      restUntil = System.nanoTime() + REST_NANOS;
      throw unanswered;
    }
  }

  private void store(Original message, String cause) throws IOException, JetStreamApiException {
    if (!ensured) {
      streams.ensureBeside(stream, settings -> settings.subjects(subjects + ">"));
    }
    ensured = false; // Until this has worked, since the stream may have been deleted.
    Headers headers =
        own(message.headers)
            .put("Belfry-Dead-Letter", "1")
            .put(SUBJECT, escape(message.subject))
            .put("Belfry-Sequence", Long.toString(message.sequence))
            .put(CAUSE, escape(cause.substring(0, Math.min(cause.length(), LONGEST_CAUSE))))
            .put(
                "Nats-Msg-Id",
                durable + "-" + message.sequence + "-" + message.time.toEpochMilli());
    byte[] data = Objects.requireNonNullElse(message.data, NO_BYTES);
    if (!fits(headers, data)) {
      headers.put(
          DATA, Long.toString(jetStream.publish(subjects + durable + ".data", data).getSeqno()));
      data = NO_BYTES;
    }
    jetStream.publish(subjects + durable, headers, data);
    ensured = true;
  }

  /** The server drops a connection that goes over its limit. */
  private boolean fits(Headers headers, byte[] data) {
    return (long) headers.serializedLength() + data.length <= connection.getMaxPayload();
  }

  /** Returns the sender's own headers, without those that tell the broker or Belfry what to do. */
  private static Headers own(@Nullable Headers all) {
    Headers own = new Headers();
    if (all != null) {
      all.forEach(
          (name, values) -> {
            if (!name.matches("(?i)(nats|belfry)-.*")) {
              own.put(name, values);
            }
          });
    }
    return own;
  }

  /** Percent-encodes what a header cannot hold. */
  private static String escape(String text) {
    StringBuilder escaped = new StringBuilder();
    for (byte b : text.getBytes(UTF_8)) {
      boolean plain = b >= ' ' && b <= '~' && b != '%' && b != '+';
      escaped.append(plain ? String.valueOf((char) b) : "%" + HexFormat.of().toHexDigits(b));
    }
    return escaped.toString();
  }

  /** Reads those that are there now, one at a time, so that sending each again comes to an end. */
  Stream<DeadLetter> list() {
    long last;
    try {
      last = streams.broker.getStreamInfo(stream).getStreamState().getLastSequence();
    } catch (IOException | JetStreamApiException e) {
      requireNotFound(e);
      return Stream.empty();
    }
    return Stream.iterate(
        from(1),
        letter -> letter != null && letter.sequence <= last,
        letter -> from(Objects.requireNonNull(letter).sequence + 1));
  }

  long count() {
    try {
      return streams
          .broker
          .getStreamInfo(stream, StreamInfoOptions.filterSubjects(subjects + durable))
          .getStreamState()
          .getSubjects()
          .stream()
          .mapToLong(Subject::getCount)
          .sum();
    } catch (IOException | JetStreamApiException e) {
      requireNotFound(e);
      return 0;
    }
  }

  private @Nullable DeadLetter from(long sequence) {
    try {
      MessageInfo stored = streams.broker.getNextMessage(stream, sequence, subjects + durable);
      Headers headers = stored.getHeaders();
      long apart = Long.parseLong(Objects.requireNonNullElse(headers.getFirst(DATA), "0"));
      return new DeadLetter(
          stored.getSeq(),
          apart,
          own(headers),
          URLDecoder.decode(headers.getFirst(SUBJECT), UTF_8),
          Objects.requireNonNullElse(apart == 0 ? stored.getData() : dataAt(apart), NO_BYTES),
          URLDecoder.decode(headers.getFirst(CAUSE), UTF_8),
          stored.getTime().toInstant());
    } catch (IOException | JetStreamApiException e) {
      requireNotFound(e);
      return null;
    }
  }

  private byte @Nullable [] dataAt(long sequence) throws IOException {
    try {
      return streams.broker.getMessage(stream, sequence).getData();
    } catch (JetStreamApiException e) { // Not to be taken for the end of the list.
      throw new IOException("The bytes of a dead letter are not at " + sequence, e);
    }
  }

  private void requireNotFound(Exception failure) {
    if (failure instanceof JetStreamApiException api && api.getErrorCode() == Streams.NOT_FOUND) {
      return;
    }
    throw new BridgeException(
        subjects + durable, "the dead letters cannot be read: " + failure.getMessage(), failure);
  }

  void resend(DeadLetter letter) {
    byte[] data = letter.data();
    Headers headers = new Headers(letter.headers).put(OwnGroups.FOR, durable);
    headers.remove(OwnGroups.FAILURES, OwnGroups.HEARD_BY);
    try {
      if (!fits(headers, data)) {
        headers.remove(
            OwnGroups.FOR); // Then every durable name hears it again, which does no lasting harm.
      }
      jetStream.publish(letter.subject(), headers, data);
    } catch (IOException | JetStreamApiException e) {
      throw new BridgeException(
          letter.subject(), "a dead letter was not sent again: " + e.getMessage(), e);
    }
    discard(letter);
  }

  void discard(DeadLetter letter) {
    try {
      streams.broker.deleteMessage(stream, letter.sequence, false);
      if (letter.dataSequence != 0) {
        streams.broker.deleteMessage(stream, letter.dataSequence, false);
      }
    } catch (IOException | JetStreamApiException e) {
      throw new BridgeException(
          letter.subject(), "a dead letter was not removed: " + e.getMessage(), e);
    }
  }
}
