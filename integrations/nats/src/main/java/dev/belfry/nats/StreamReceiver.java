package dev.belfry.nats;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.belfry.nats.Inbox.Outcome;
import io.nats.client.Connection;
import io.nats.client.JetStreamApiException;
import io.nats.client.JetStreamSubscription;
import io.nats.client.Message;
import java.io.IOException;
import java.time.Duration;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;

/**
 * Receives from a durable consumer, and acknowledges each message when its listeners have finished.
 * One thread pulls and keeps the broker patient; another runs the listeners, however long they
 * take.
 */
final class StreamReceiver implements Receiver {
  /** How many messages may be unacknowledged here. Other workers get the rest. */
  private static final int WINDOW = 256;

  private static final Duration FIRST_REDELIVERY = Duration.ofMillis(100);

  private static final long QUIET_NANOS = 2_000_000_000;

  private final Connection connection;
  private final JetStreamSubscription subscription;
  private final Inbox inbox;
  private final StreamOptions options;
  private final Duration tick;

  /** The messages that are waiting or being handled, by their place in the stream. */
  private final Map<Long, Message> held = new ConcurrentHashMap<>();

  private final BlockingQueue<Message> waiting = new LinkedBlockingQueue<>();
  private final Thread puller = NatsBridge.daemon("belfry-nats-pull", this::pull);
  private final Thread worker = NatsBridge.daemon("belfry-nats-receive", this::work);
  private volatile boolean closing;
  private long lastSignOfLife = System.nanoTime();
  private long lastReassured = System.nanoTime();

  StreamReceiver(
      Connection connection,
      JetStreamSubscription subscription,
      Inbox inbox,
      StreamOptions options) {
    this.connection = connection;
    this.subscription = subscription;
    this.inbox = inbox;
    this.options = options;
    this.tick = Duration.ofMillis(Math.min(250, options.ackWait.toMillis() / 4));
    puller.start();
    worker.start();
  }

  private void pull() {
    boolean reported = false;
    while (!closing && connection.getStatus() != Connection.Status.CLOSED) {
      try {
        pullOnce();
        reported = false;
      } catch (IOException | JetStreamApiException | RuntimeException e) {
        if (!reported && !closing) {
          inbox.reportToAll("receiving is held up, and will be tried again", e);
        }
        reported = true;
        LockSupport.parkNanos(tick.toNanos());
      }
    }
    if (!closing) {
      inbox.reportToAll("the connection is closed, so nothing more will be received", null);
    }
  }

  private void pullOnce() throws IOException, JetStreamApiException {
    boolean connected = connection.getStatus() == Connection.Status.CONNECTED;
    if (connected && System.nanoTime() - lastReassured > options.ackWait.toNanos() / 4) {
      lastReassured = System.nanoTime();
      held.values().forEach(Message::inProgress);
    }
    if (!connected || held.size() > WINDOW / 2) {
      LockSupport.parkNanos(tick.toNanos());
      return;
    }
    if (System.nanoTime() - lastSignOfLife > QUIET_NANOS) {
      // A pull from a consumer that is gone just comes back empty. This throws.
      subscription.getConsumerInfo();
      lastSignOfLife = System.nanoTime();
    }
    Iterator<Message> pulled = subscription.iterate(WINDOW - held.size(), tick);
    if (!pulled.hasNext()) {
      LockSupport.parkNanos(tick.toNanos() / 10);
      return;
    }
    lastSignOfLife = System.nanoTime();
    pulled.forEachRemaining(
        message -> {
          // One that comes again while it is still here is not handled twice.
          if (held.putIfAbsent(sequence(message), message) == null) {
            waiting.add(message);
          }
        });
  }

  private static long sequence(Message message) {
    return message.metaData().streamSequence();
  }

  private void work() {
    while (!closing) {
      try {
        Message message = waiting.poll(tick.toNanos(), NANOSECONDS);
        if (message != null) {
          handle(message);
        }
      } catch (InterruptedException byAListener) {
        // The bridge ends this thread by its flag, so an interrupt is only one that a listener
        // left.
      }
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Settling reports its own failures.
  private void handle(Message message) {
    // Whatever its count: that includes times when it was only fetched ahead, and no listener saw
    // it.
    inbox.handle(message).thenAccept(outcome -> settle(message, outcome));
  }

  private void settle(Message message, Outcome outcome) {
    long deliveries = message.metaData().deliveredCount();
    // Let go first, or a quick redelivery would be taken for one that is still here.
    held.remove(sequence(message));
    try {
      if (outcome == Outcome.DONE) {
        message.ack();
      } else if (outcome == Outcome.UNREADABLE) {
        message.term();
      } else if (deliveries < options.maxDeliveries) {
        message.nakWithDelay(FIRST_REDELIVERY.multipliedBy(1L << Math.min(deliveries - 1, 8)));
      } else {
        Objects.requireNonNull(inbox.events.get(message.getSubject()))
            .report(
                "message "
                    + sequence(message)
                    + " of stream "
                    + options.stream
                    + " was given up after "
                    + deliveries
                    + " deliveries",
                null);
        message.term();
      }
    } catch (IllegalStateException notSent) {
      inbox.reportToAll(
          "message " + sequence(message) + " was not acknowledged, so it will come again", notSent);
    }
    if (held.size() <= WINDOW / 2) {
      LockSupport.unpark(puller);
    }
  }

  @Override
  public void close(long deadline) {
    closing = true;
    LockSupport.unpark(puller);
    NatsBridge.join(puller, deadline);
    NatsBridge.join(worker, deadline);
    try {
      // What has not been started goes back at once, for another worker or the next start.
      for (Message message = waiting.poll(); message != null; message = waiting.poll()) {
        held.remove(sequence(message));
        message.nak();
      }
      while (!held.isEmpty()
          && deadline - System.nanoTime() > 0
          && !Thread.currentThread().equals(worker)) {
        Thread.sleep(1);
      }
      subscription.unsubscribe();
      if (connection.getStatus() == Connection.Status.CONNECTED) {
        connection.flush(NatsBridge.timeLeft(deadline));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (TimeoutException | IllegalStateException brokerIsAway) {
      // It delivers again whatever it has no acknowledgement for.
    }
  }
}
