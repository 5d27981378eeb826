package dev.belfry.nats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.belfry.messages.bridge.Receiver;
import dev.belfry.messages.bridge.Threads;
import dev.belfry.nats.Window.Held;
import dev.belfry.support.Daemons;
import io.nats.client.Connection;
import io.nats.client.Dispatcher;
import io.nats.client.JetStreamApiException;
import io.nats.client.Message;
import java.io.IOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Receives from a durable consumer. Its thread pulls, keeps the broker patient and watches for hung
 * listeners, while the {@link Handler}'s runs them.
 */
final class StreamReceiver implements Receiver {
  private static final long REFRESH_NANOS = SECONDS.toNanos(2);
  private static final int MOST_PILED_UP = 32;
  private static final Pattern EXHAUSTED = Pattern.compile("\"stream_seq\":\\s*(\\d+)");

  private final Connection connection;
  private final Inbox inbox;
  private final StreamOptions options;
  private final Durable durable;
  private final Window window;
  private final MissingMessages missing;
  private final Acknowledger acknowledger;
  private final Handler handler;
  private final Puller puller;
  private final Thread thread = Daemons.inheriting("belfry-nats-pull").newThread(this::run);

  private volatile boolean closing;
  private volatile @Nullable Dispatcher advisories;
  private final Set<String> denied = new HashSet<>();
  private long arrivals;
  private long lastReassured = System.nanoTime();

  StreamReceiver(
      Connection connection,
      Streams streams,
      DeadLetters deadLetters,
      Inbox inbox,
      StreamOptions options)
      throws IOException, JetStreamApiException {
    this.connection = connection;
    this.inbox = inbox;
    this.options = options;
    durable = new Durable(streams.broker, options, inbox);
    window = new Window(options.window, options.concurrency);
    missing = new MissingMessages(connection, durable);
    acknowledger =
        new Acknowledger(durable, streams, inbox, deadLetters, options.maxDeliveries, this::letGo);
    handler =
        new Handler(
            inbox,
            durable,
            acknowledger,
            window,
            missing,
            options,
            () -> LockSupport.unpark(thread));
    puller = new Puller(connection, durable);
  }

  @Override
  public void start() {
    thread.start();
    handler.thread.start();
  }

  private void letGo(Held held) {
    if (window.remove(held)) {
      LockSupport.unpark(thread);
    }
  }

  private Duration tick() {
    return Duration.ofMillis(Math.max(1, Math.min(250, durable.ackWait().toMillis() / 4)));
  }

  private void run() {
    boolean reported = false;
    while (!closing && connection.getStatus() != Connection.Status.CLOSED) {
      try {
        reported &= !takeATurn();
      } catch (IOException | JetStreamApiException | RuntimeException e) {
        if (!reported && !closing) {
          inbox.reportToAll("receiving is held up, and will be tried again", e);
        }
        reported = true;
        LockSupport.parkNanos(tick().toNanos());
      } catch (InterruptedException byAnErrorListener) {
        // The bridge ends this thread by its flag.
      }
    }
    if (!closing) {
      handler.stop();
      inbox.reportToAll("the connection is closed, so nothing more will be received", null);
    }
  }

  /** Tells whether it has pulled. */
  private boolean takeATurn() throws IOException, JetStreamApiException, InterruptedException {
    boolean connected = connection.getStatus() == Connection.Status.CONNECTED;
    boolean stuck = handler.isStuckFor(durable.ackWait().toNanos());
    if (connected) {
      if (stuck && handler.handBackWaiting()) {
        missing.expect();
      }
      reassure();
      acknowledger.retryBurials();
      reportDenial();
      missing.look(window);
    }
    int room = connected && !stuck ? window.room() : 0;
    if (room == 0) {
      LockSupport.parkNanos(tick().toNanos());
      return false;
    }
    if (System.nanoTime() - durable.readAt() > REFRESH_NANOS) {
      durable.refresh(); // A pull from a consumer that is gone may just come back empty.
    }
    watchForExhausted();
    long began = System.nanoTime();
    long before = arrivals;
    // What is awaited comes only through a request, so one message at a time is still asked for.
    boolean probing = missing.pilesUp() && window.asideCount() > MOST_PILED_UP;
    puller.pull(probing ? 1 : room, window.bytesFree(), tick(), this::take);
    if (probing && missing.pilesUp()) {
      NANOSECONDS.sleep(tick().toNanos() / 2);
    } else if (arrivals == before) {
      // A request that was turned away at once is not repeated at once.
      LockSupport.parkNanos(tick().toNanos() / 2 - (System.nanoTime() - began));
    }
    return true;
  }

  /**
   * A denied pull or acknowledgement gets no answer, and would look like a quiet stream or a crash.
   */
  private void reportDenial() {
    String consumer = durable.stream + "." + durable.name;
    for (String start :
        List.of("$JS.API.CONSUMER.MSG.NEXT." + consumer + '"', "$JS.ACK." + consumer + ".")) {
      String denial = Permissions.denialOf(connection, start);
      if (denial != null && denied.add(start)) {
        inbox.reportToAll("receiving cannot work: " + denial, null);
      }
    }
  }

  private void take(Message message) {
    arrivals++;
    missing.arrived(message);
    Held held = new Held(message);
    if (window.add(held)) {
      handler.add(held);
    }
  }

  /** Tells the broker that what is held is in hand, bar what has hung. */
  private void reassure() {
    long now = System.nanoTime();
    if (now - lastReassured < Math.min(durable.ackWait().toNanos(), hangLimit().toNanos()) / 4) {
      return;
    }
    lastReassured = now;
    for (Held held : window.all()) {
      Long startedAt = held.startedAt;
      if (startedAt == null || now - startedAt <= hangLimit().toNanos()) {
        held.message.inProgress();
      } else if (!held.hung) {
        held.hung = true;
        // After its own nak() the client would send no acknowledgement, should they yet finish.
        connection.publish(held.message.getReplyTo(), "-NAK".getBytes(UTF_8));
        inbox.report(
            held.message.getSubject(),
            "the listeners of "
                + acknowledger.describe(held.sequence)
                + " have not finished in "
                + hangLimit().toMillis()
                + " ms and seem to be hung, so it is offered to other workers",
            null);
      }
    }
  }

  private Duration hangLimit() {
    return Objects.requireNonNullElse(options.hangLimit, durable.ackWait().multipliedBy(10));
  }

  /** If the last delivery that the consumer allows ends in a crash, only the broker can say so. */
  private void watchForExhausted() {
    if (advisories == null && durable.settings().getMaxDeliver() > 0) {
      advisories =
          connection
              .createDispatcher(
                  advisory -> {
                    Matcher sequence = EXHAUSTED.matcher(new String(advisory.getData(), UTF_8));
                    if (sequence.find()) {
                      acknowledger.exhausted(Long.parseLong(sequence.group(1)));
                    }
                  })
              .subscribe(
                  "$JS.EVENT.ADVISORY.CONSUMER.MAX_DELIVERIES."
                      + durable.stream
                      + "."
                      + durable.name,
                  "belfry");
    }
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // An advisory that is in hand reports for itself.
  public void close(long deadline) {
    closing = true;
    handler.stop();
    LockSupport.unpark(thread);
    Threads.join(thread, deadline);
    try {
      if (!thread.isAlive()) {
        puller.close(this::take);
      }
      handler.handBackWaiting();
      boolean fromListener = handler.runsHere();
      while (!fromListener && !window.all().isEmpty() && deadline - System.nanoTime() > 0) {
        if (!thread.isAlive()) {
          reassure();
        }
        handler.handBackWaiting();
        Thread.sleep(1);
      }
      Threads.join(handler.thread, deadline);
      Dispatcher watching = advisories;
      if (watching != null) {
        watching.drain(Threads.timeLeft(deadline));
      }
      if (connection.getStatus() == Connection.Status.CONNECTED) {
        connection.flush(Threads.timeLeft(deadline));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (TimeoutException | IllegalStateException brokerIsAway) {
      // It delivers again whatever it has no acknowledgement for.
    }
  }
}
