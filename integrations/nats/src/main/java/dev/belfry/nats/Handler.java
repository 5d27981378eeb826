package dev.belfry.nats;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.belfry.messages.format.Retries;
import dev.belfry.nats.Attempts.Count;
import dev.belfry.nats.Inbox.Reading;
import dev.belfry.nats.Inbox.Ready;
import dev.belfry.nats.Inbox.Unreadable;
import dev.belfry.nats.Window.Held;
import dev.belfry.support.Daemons;
import io.nats.client.JetStreamApiException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Decides what each pulled message needs, and runs its listeners on a thread of its own. */
final class Handler {
  private static final long TICK_MILLIS = 10;

  /** An event that has been read, and waits for the application to add a listener. */
  private record Early(Held held, Ready ready) {}

  final Thread thread = Daemons.inheriting("belfry-nats-receive").newThread(this::work);
  private final Inbox inbox;
  private final Durable durable;
  private final Acknowledger acknowledger;
  private final Window window;
  private final Runnable wantsMore;
  private final long graceEndsAt;

  private final BlockingQueue<Held> waiting = new LinkedBlockingQueue<>();
  private final Queue<Early> early = new ConcurrentLinkedQueue<>();
  private final AtomicInteger running = new AtomicInteger();

  /** Since when the thread has been on one message, or null. */
  private volatile @Nullable Long busySince;

  private volatile boolean closing;

  Handler(
      Inbox inbox,
      Durable durable,
      Acknowledger acknowledger,
      Window window,
      StreamOptions options,
      Runnable wantsMore) {
    this.wantsMore = wantsMore;
    this.inbox = inbox;
    this.durable = durable;
    this.acknowledger = acknowledger;
    this.window = window;
    this.graceEndsAt = System.nanoTime() + options.grace.toNanos();
  }

  void add(Held held) {
    waiting.add(held);
  }

  /** Tells whether the thread has been on one message for longer than this. */
  boolean isStuckFor(long nanos) {
    Long since = busySince;
    return since != null && System.nanoTime() - since > nanos;
  }

  /** Hands back what has not been started, for another worker or the next start. */
  void handBackWaiting() {
    for (Early event = early.poll(); event != null; event = early.poll()) {
      acknowledger.handBack(event.held);
    }
    for (Held held = waiting.poll(); held != null; held = waiting.poll()) {
      acknowledger.handBack(held);
    }
  }

  void stop() {
    closing = true;
  }

  private void work() {
    while (!closing) {
      Held held = null;
      try {
        held = waiting.poll(early.isEmpty() ? 5 * TICK_MILLIS : TICK_MILLIS, MILLISECONDS);
        busySince = System.nanoTime();
        releaseEarly();
        if (held != null) {
          handle(held);
        }
      } catch (InterruptedException byAListener) {
        // The bridge ends this thread by its flag.
      } catch (Throwable e) {
        inbox.reportToAll("a message could not be handled, so it will come again", e);
        if (held != null) {
          acknowledger.handBackForAWhile(held);
        }
      } finally {
        busySince = null;
      }
    }
  }

  private boolean isTooEarlyFor(SharedEvent event) {
    return graceEndsAt - System.nanoTime() > 0 && !event.relay.hasListener(event.name);
  }

  /** Delivers those that now have a listener, each name in its order. */
  private void releaseEarly() {
    if (early.isEmpty()) {
      return;
    }
    List<SharedEvent> unheard = new ArrayList<>(0);
    for (Early event : List.copyOf(early)) {
      SharedEvent shared = event.ready.event();
      if (unheard.contains(shared) || isTooEarlyFor(shared)) {
        if (!unheard.contains(shared)) {
          unheard.add(shared);
        }
      } else if (!closing && early.remove(event)) {
        busySince = System.nanoTime();
        deliver(event.held, event.ready);
      }
    }
  }

  private void handle(Held held) {
    String addressee =
        held.message.hasHeaders() ? held.message.getHeaders().getFirst(DeadLetters.FOR) : null;
    if (addressee != null && !addressee.equals(durable.name)) {
      acknowledger.acknowledge(held);
      return;
    }
    Reading reading = inbox.read(held.message, addressee != null);
    if (reading instanceof Ready ready) {
      if (isTooEarlyFor(ready.event())
          || early.stream().anyMatch(other -> other.ready.event() == ready.event())) {
        if (inbox.events.values().stream().anyMatch(event -> event.relay.hasListener(event.name))) {
          window.setAside(held);
          wantsMore.run();
        }
        early.add(new Early(held, ready));
      } else {
        deliver(held, ready);
      }
      return;
    }
    try {
      if (isForANewerWorker(held, reading)) {
        acknowledger.leaveToANewerWorker(held);
      } else if (reading instanceof Unreadable unreadable) {
        acknowledger.giveUp(held, unreadable.problem(), unreadable.cause());
      } else {
        acknowledger.acknowledge(held);
      }
    } catch (IOException | JetStreamApiException | RuntimeException workersUnknown) {
      acknowledger.handBackForAWhile(held); // The puller reports what is wrong with the consumer.
    }
  }

  /** Asks the broker, since a worker may have joined just before it sent this. */
  private boolean isForANewerWorker(Held held, Reading reading)
      throws IOException, JetStreamApiException {
    String subject = held.message.getSubject();
    if (!inbox.events.containsKey(subject)) {
      return subject.startsWith(inbox.prefix + ".")
          && durable
              .workersSince(held.arrivedAt)
              .receives(subject.substring(inbox.prefix.length() + 1));
    }
    return reading instanceof Unreadable unreadable
        && unreadable.newer()
        && durable.workersSince(held.arrivedAt).hasNewerVersionOf(unreadable.nearest().schema);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A verdict reports its own failures.
  private void deliver(Held held, Ready ready) {
    Count count = acknowledger.countOf(held);
    if (count.unfinished() >= Retries.MOST_UNFINISHED) {
      acknowledger.giveUp(held, Retries.DIED, null);
      return;
    }
    // One that was running at a crash runs alone, so that the blame for the next falls right.
    boolean alone = count.unfinished() > 0;
    await(() -> !ready.event().relay.isPaused() && (!alone || isAtRest()));
    if (closing) {
      acknowledger.handBack(held);
      return;
    }
    acknowledger.starting(held, count);
    held.startedAt = System.nanoTime();
    running.incrementAndGet();
    inbox
        .deliver(ready.orWithId(() -> durable.stream + "-" + held.place()), count.failures() + 1)
        .thenAccept(
            failure -> {
              // A listener's interrupt would fail the requests to the broker.
              boolean interrupted = Thread.interrupted();
              acknowledger.finished(held, count, failure);
              running.decrementAndGet();
              if (interrupted && !Thread.currentThread().equals(thread)) {
                Thread.currentThread().interrupt();
              }
            });
    await(() -> !alone || isAtRest());
  }

  private boolean isAtRest() {
    return running.get() <= window.all().stream().filter(held -> held.hung).count();
  }

  private void await(BooleanSupplier condition) {
    while (!closing && !condition.getAsBoolean()) {
      LockSupport.parkNanos(MILLISECONDS.toNanos(TICK_MILLIS));
    }
  }
}
