package dev.belfry.nats;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.belfry.nats.Window.Held;
import io.nats.client.JetStreamApiException;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Counts, for all workers, how often listeners have failed on a message and how often it has been
 * left unfinished. The broker's own count includes deliveries that no listener saw. The counts are
 * in a stream of their own, which an event that succeeds at once never touches.
 */
final class Attempts {
  /** Longer than any pause between two attempts is likely to be. */
  private static final Duration KEPT_FOR = Duration.ofDays(7);

  private static final int KEPT_HERE = 20_000;
  private static final long REST_NANOS = SECONDS.toNanos(10);

  /**
   * What is known of one message.
   *
   * @param unfinished how often in a row its listeners were started, and no outcome followed
   */
  record Count(int failures, int unfinished) {
    static final Count NONE = new Count(0, 0);
  }

  private final Streams streams;
  private final String stream;
  private final String subjects;
  private final String durable;
  private final Consumer<Exception> trouble;
  private volatile boolean ensured;
  private volatile long restUntil = System.nanoTime();

  /** For when the broker's cannot be had. */
  private final Map<String, Count> here =
      Collections.synchronizedMap(
          new LinkedHashMap<>() {
            @Override
            protected boolean removeEldestEntry(Map.Entry<String, Count> eldest) {
              return size() > KEPT_HERE;
            }
          });

  Attempts(Streams streams, String durable, Consumer<Exception> trouble) {
    this.streams = streams;
    this.stream = streams.name + "_ATTEMPTS";
    this.subjects = "_BELFRY.attempts." + streams.name + ".";
    this.durable = durable;
    this.trouble = trouble;
  }

  private String subject(Held held) {
    return subjects + durable + "." + held.place();
  }

  Count read(Held held) {
    String subject = subject(held);
    Count known = here.getOrDefault(subject, Count.NONE);
    try {
      if (isResting()) {
        return known;
      }
      String[] fields =
          new String(streams.broker.getLastMessage(stream, subject).getData(), US_ASCII)
              .split(" ", 0);
      return new Count(
          Math.max(known.failures, Integer.parseInt(fields[1])), Integer.parseInt(fields[2]));
    } catch (JetStreamApiException e) {
      if (e.getErrorCode() != Streams.NOT_FOUND) {
        rest(e);
      }
    } catch (IOException | RuntimeException e) {
      rest(e);
    }
    return known;
  }

  void write(Held held, Count count) {
    String subject = subject(held);
    here.put(subject, new Count(count.failures, 0));
    try {
      if (isResting()) {
        return;
      }
      if (!ensured) {
        streams.ensureBeside(
            stream,
            settings ->
                settings.subjects(subjects + ">").maxMessagesPerSubject(1).maxAge(KEPT_FOR));
        ensured = true;
      }
      // The first number is the format's.
      streams
          .broker
          .jetStream()
          .publish(subject, ("1 " + count.failures + " " + count.unfinished).getBytes(US_ASCII));
    } catch (IOException | JetStreamApiException | RuntimeException e) {
      rest(e);
    }
  }

  private boolean isResting() {
    return restUntil - System.nanoTime() > 0;
  }

  /** Each try may cost a timeout, which must not be paid for every message. */
  private void rest(Exception failure) {
    ensured = false;
    restUntil = System.nanoTime() + REST_NANOS;
    trouble.accept(failure);
  }
}
