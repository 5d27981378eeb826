package dev.belfry.nats;

import dev.belfry.messages.bridge.OwnGroups;
import dev.belfry.messages.format.Backoff;
import dev.belfry.messages.format.Retries;
import dev.belfry.messages.format.Retries.Failure;
import dev.belfry.nats.Attempts.Count;
import dev.belfry.nats.DeadLetters.Original;
import dev.belfry.nats.Window.Held;
import io.nats.client.JetStreamApiException;
import io.nats.client.Message;
import io.nats.client.api.MessageInfo;
import java.io.IOException;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Tells the broker what has become of each message. One is acknowledged only when it has been
 * handled, is not for this durable name, or is stored as a dead letter.
 */
final class Acknowledger {
  private record Burial(Original message, String why, Runnable then) {}

  /** Dead letters that were refused, of messages that the broker would not deliver again. */
  private final Queue<Burial> unburied = new ConcurrentLinkedQueue<>();

  private long retriedAt = System.nanoTime();

  private final Durable durable;
  private final Streams streams;
  private final Inbox inbox;
  private final Attempts attempts;
  private final DeadLetters deadLetters;
  private final int mostFailures;
  private final Consumer<Held> letGo;

  Acknowledger(
      Durable durable,
      Streams streams,
      Inbox inbox,
      DeadLetters deadLetters,
      int mostFailures,
      Consumer<Held> letGo) {
    this.durable = durable;
    this.streams = streams;
    this.inbox = inbox;
    this.deadLetters = deadLetters;
    this.mostFailures = mostFailures;
    this.letGo = letGo;
    this.attempts =
        new Attempts(
            streams,
            durable.name,
            failure ->
                inbox.reportToAll(
                    "attempts cannot be counted on the broker, so for now each worker counts its own",
                    failure));
  }

  /** Returns what earlier deliveries of a message have left. A first one costs no request. */
  Count countOf(Held held) {
    Count known = deliveries(held) == 1 ? Count.NONE : attempts.read(held);
    return known.failures() == 0 && held.header(OwnGroups.FAILURES) != null
        ? new Count(1, known.unfinished())
        : known;
  }

  /**
   * Makes a dead letter of a message that is to have no further attempt, and tells whether it did.
   */
  boolean givesUp(Held held, Count count) {
    String why =
        count.unfinished() >= Retries.MOST_UNFINISHED
            ? Retries.DIED
            : OwnGroups.givenUp(held.header(OwnGroups.FAILURES), count.failures() >= mostFailures);
    if (why != null) {
      giveUp(held, why, null);
    }
    return why != null;
  }

  /** Takes back the mark of a start, since no listener was called. */
  void notStarted(Held held, Count count) {
    if (deliveries(held) > 1) {
      attempts.write(held, count);
    }
  }

  /** Leaves a mark that stays if this process dies while the listeners run. */
  void starting(Held held, Count count) {
    if (deliveries(held) > 1) {
      attempts.write(held, new Count(count.failures(), count.unfinished() + 1));
    }
  }

  private static long deliveries(Held held) {
    return held.message.metaData().deliveredCount();
  }

  /** When and with which count a message is to be tried again. */
  record Retry(Count count, Duration pause) {}

  /**
   * Settles a message, unless it is to be tried again.
   *
   * @param retries how often it has been tried again in this worker's hands
   */
  @Nullable Retry finished(Held held, Count count, int retries, @Nullable Failure failure) {
    if (failure == null) {
      acknowledge(held);
      return null;
    }
    int failures = failure.addedTo(count.failures());
    long tries = deliveries(held) + retries;
    if (failure.isFinal() || failures >= mostFailures || durable.isLast(tries)) {
      giveUp(
          held, failure.givenUpAfter(failures >= mostFailures ? failures : tries), failure.cause());
      return null;
    }
    Count next = new Count(failures, 0);
    attempts.write(held, next);
    return new Retry(next, failure.pause(durable.backoff(), failures));
  }

  void acknowledge(Held held) {
    tell(held, Message::ack);
  }

  /** Hands back a message that no listener has seen. */
  void handBack(Held held) {
    handBack(held, Duration.ZERO);
  }

  void handBackForAWhile(Held held) {
    handBack(held, Retries.SOON);
  }

  private void handBack(Held held, Duration pause) {
    if (durable.isLast(deliveries(held))) {
      giveUp(held, "could not be handled here, and has reached the consumer's max_deliver", null);
    } else {
      again(held, pause);
    }
  }

  void leaveToANewerWorker(Held held) {
    if (deliveries(held) >= Retries.MOST_OFFERS) {
      giveUp(held, Retries.NOT_TAKEN, null);
    } else {
      handBack(held, Retries.pauseAfterOffer(deliveries(held)));
    }
  }

  /** Has the broker deliver a message again after a pause, to any worker. */
  void again(Held held, Duration pause) {
    tell(held, message -> message.nakWithDelay(durable.delayFor(pause, deliveries(held))));
  }

  /** Makes a dead letter. If that cannot be stored, the message stays with the broker. */
  void giveUp(Held held, String why, @Nullable Throwable cause) {
    Message message = held.message;
    Original original =
        new Original(
            held.sequence,
            message.metaData().timestamp().toInstant(),
            message.getSubject(),
            message.getHeaders(),
            message.getData());
    if (bury(original, why, cause)) {
      acknowledge(held);
    } else if (durable.isLast(deliveries(held))) {
      held.startedAt = null;
      unburied.add(new Burial(original, why, () -> acknowledge(held)));
    } else {
      again(held, Backoff.DEFAULT.after(deliveries(held) + 3));
    }
  }

  /** Makes a dead letter of a message that the broker has stopped delivering. */
  void exhausted(long sequence) {
    try {
      MessageInfo stored = streams.broker.getMessage(streams.name, sequence);
      Original original =
          new Original(
              sequence,
              stored.getTime().toInstant(),
              stored.getSubject(),
              stored.getHeaders(),
              stored.getData());
      String why = "has reached the consumer's max_deliver with no outcome";
      if (!bury(original, why, null)) {
        unburied.add(new Burial(original, why, () -> {}));
      }
    } catch (IOException | JetStreamApiException | RuntimeException e) {
      inbox.reportToAll(
          describe(sequence) + " has reached the consumer's max_deliver, and cannot be fetched", e);
    }
  }

  /** Called often, by one thread. */
  void retryBurials() {
    if (unburied.isEmpty() || System.nanoTime() - retriedAt < 2 * Retries.SOON.toNanos()) {
      return;
    }
    for (Burial next = unburied.peek();
        next != null && bury(next.message, next.why, null);
        next = unburied.peek()) {
      unburied.remove().then.run();
    }
    retriedAt = System.nanoTime();
  }

  private boolean bury(Original message, String why, @Nullable Throwable cause) {
    String problem = describe(message.sequence()) + " " + why;
    try {
      deadLetters.add(message, problem);
    } catch (IOException | JetStreamApiException | RuntimeException e) {
      inbox.report(
          message.subject(),
          problem
              + ". It cannot be stored in "
              + deadLetters.stream
              + ", so it stays unacknowledged",
          e);
      return false;
    }
    inbox.report(message.subject(), problem + ". It is in " + deadLetters.stream, cause);
    return true;
  }

  String describe(long sequence) {
    return "message " + sequence + " of stream " + streams.name;
  }

  private void tell(Held held, Consumer<Message> verdict) {
    // Let go first, or a quick redelivery would be taken for one that is still here.
    letGo.accept(held);
    try {
      verdict.accept(held.message);
    } catch (IllegalStateException notSent) {
      inbox.reportToAll(
          describe(held.sequence) + " was not acknowledged, so it will come again", notSent);
    }
  }
}
