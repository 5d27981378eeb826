package dev.belfry.nats;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.nats.client.Connection;
import io.nats.client.JetStreamApiException;
import io.nats.client.Message;
import io.nats.client.api.ConsumerInfo;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Notices the messages that the broker has handed out and this worker does not hold. If they went
 * to a process that has died, or were lost with the connection, they will come again, and later
 * events of their keys must not go first. Which keys those are is not known, so all keyed events
 * wait. If they went to a second worker, order cannot be kept, and that is logged once.
 *
 * <p>For the thread that pulls, but for {@link #holdsBack}.
 */
final class MissingMessages {
  private static final long LOOK_NANOS = MILLISECONDS.toNanos(50);

  /** By then the last request of a worker that has ended has expired. */
  private static final long STALE_PULL_NANOS = SECONDS.toNanos(1);

  private static final long TOLD_AFTER_NANOS = SECONDS.toNanos(10);

  private final Connection connection;
  private final Durable durable;

  /** Since when some have been awaited, or null. */
  private volatile @Nullable Long awaitedSince;

  private volatile boolean metAKey;
  private long lastDelivery = -1;
  private long reconnects;
  private long lookedAt;
  private boolean comingBack;
  private boolean metAWorker;
  private boolean told;
  private boolean toldOfTheWait;

  MissingMessages(Connection connection, Durable durable) {
    this.connection = connection;
    this.durable = durable;
  }

  /** Tells whether an event with a key must wait. */
  boolean holdsBack() {
    metAKey = true;
    return awaitedSince != null;
  }

  /** Tells whether more of the stream would only pile up behind what is awaited. */
  boolean pilesUp() {
    return awaitedSince != null && metAKey && !comingBack;
  }

  /** Says that some messages are out of this worker's hands, and should come again. */
  void expect() {
    awaitedSince = System.nanoTime();
  }

  /** The broker numbers its deliveries, so one that went elsewhere leaves a gap. */
  void arrived(Message message) {
    long delivery = message.metaData().consumerSequence();
    long nowReconnects = connection.getStatistics().getReconnects();
    if (delivery > lastDelivery + 1 && nowReconnects != reconnects) {
      expect();
    } else if (delivery > lastDelivery + 1) {
      metAnotherWorker();
    }
    lastDelivery = delivery;
    reconnects = nowReconnects;
    comingBack = message.metaData().deliveredCount() > 1;
  }

  private void metAnotherWorker() {
    metAWorker = true;
    awaitedSince = null;
  }

  /** Called before each request for messages, when none of this worker's is open. */
  void look(Window window) throws IOException, JetStreamApiException {
    long now = System.nanoTime();
    Long since = awaitedSince;
    if (lastDelivery < 0) {
      ConsumerInfo info = durable.info();
      lastDelivery = info.getDelivered().getConsumerSequence();
      reconnects = connection.getStatistics().getReconnects();
      awaitedSince = info.getNumAckPending() > 0 ? now : null;
      lookedAt = now - LOOK_NANOS;
    } else if (since != null
        && now - since > 2 * durable.settings().getAckWait().toNanos() + STALE_PULL_NANOS) {
      awaitedSince = null;
    } else if (since != null && metAKey && now - lookedAt >= LOOK_NANOS) {
      lookedAt = now;
      if (now - since > TOLD_AFTER_NANOS && !toldOfTheWait) {
        toldOfTheWait = true;
        NatsBridge.MEDIUM.warn(
            "Events with a @Key wait until the broker sends again what the durable name "
                + durable.name
                + " has left unacknowledged.");
      }
      ConsumerInfo info = durable.info();
      if (info.getNumAckPending() <= window.size()) {
        awaitedSince = null;
      } else if (info.getNumWaiting() > 0 && now - since > STALE_PULL_NANOS) {
        metAnotherWorker();
      }
    }
    if (metAWorker && metAKey && !told && !durable.isStrict()) {
      told = true;
      NatsBridge.MEDIUM.warn(
          "The durable name "
              + durable.name
              + " has a second worker, and NATS cannot keep events with one @Key in order across workers. Run one worker with a concurrency, or use strictOrder().");
    }
  }
}
