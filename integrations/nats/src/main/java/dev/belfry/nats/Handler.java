package dev.belfry.nats;

import dev.belfry.messages.bridge.JobLines;
import dev.belfry.messages.bridge.OwnGroups;
import dev.belfry.messages.bridge.Reading;
import dev.belfry.messages.bridge.Reading.Ready;
import dev.belfry.messages.bridge.Reading.Unreadable;
import dev.belfry.nats.Window.Held;
import dev.belfry.support.Daemons;
import io.nats.client.JetStreamApiException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Decides what each pulled message needs, and when its listeners may be started. */
final class Handler {
  final Thread thread = Daemons.inheriting("belfry-nats-receive").newThread(this::work);
  private final Inbox inbox;
  private final Durable durable;
  private final Acknowledger acknowledger;
  private final Window window;
  private final MissingMessages missing;
  private final Runnable wantsMore;
  private final Queue<Held> arrived = new ConcurrentLinkedQueue<>();
  private final JobLines<Job> lines = new JobLines<>();
  private final JobRunner runner;
  private long tickedAt = System.nanoTime();

  /** Since when the thread has been on one message, or null. */
  private volatile @Nullable Long busySince;

  private volatile boolean closing;

  Handler(
      Inbox inbox,
      Durable durable,
      Acknowledger acknowledger,
      Window window,
      MissingMessages missing,
      StreamOptions options,
      Runnable wantsMore) {
    this.wantsMore = wantsMore;
    this.inbox = inbox;
    this.durable = durable;
    this.acknowledger = acknowledger;
    this.window = window;
    this.missing = missing;
    this.runner = new JobRunner(inbox, durable, acknowledger, window, lines, options, thread);
  }

  void add(Held held) {
    arrived.add(held);
    LockSupport.unpark(thread);
  }

  /** Tells whether the thread has been on one message for longer than this. */
  boolean isStuckFor(long nanos) {
    Long since = busySince;
    return since != null && System.nanoTime() - since > nanos;
  }

  /** Tells whether this thread runs listeners for the worker. */
  boolean runsHere() {
    return Thread.currentThread().equals(thread) || runner.runsHere();
  }

  /** Hands back what has not been started, oldest first, and tells whether there was any. */
  boolean handBackWaiting() {
    List<Held> waiting = new ArrayList<>();
    lines.takeWaiting().forEach(job -> waiting.add(job.held));
    for (Held held = arrived.poll(); held != null; held = arrived.poll()) {
      waiting.add(held);
    }
    waiting.sort(Comparator.comparingLong(held -> held.sequence));
    waiting.forEach(acknowledger::handBack);
    return !waiting.isEmpty();
  }

  void stop() {
    closing = true;
    runner.stop();
    LockSupport.unpark(thread);
  }

  private void work() {
    while (!closing) {
      busySince = System.nanoTime();
      boolean worked = readArrivals() || startNext();
      busySince = null;
      Thread.interrupted(); // One that a listener has left would keep this thread from parking.
      if (!worked) {
        LockSupport.parkNanos(JobLines.TICK_NANOS * (lines.isEmpty() ? 25 : 1));
      }
    }
  }

  /** All are read before any is started, so that one which has come again is first in its line. */
  private boolean readArrivals() {
    Held held = arrived.poll();
    if (held != null) {
      try {
        handle(held);
      } catch (Throwable e) {
        runner.breakOff(held, e);
      }
    }
    return held != null;
  }

  private boolean startNext() {
    if (System.nanoTime() - tickedAt >= JobLines.TICK_NANOS) {
      tickedAt = System.nanoTime();
      setAside(lines.tick(job -> job.held.hung));
    }
    if (!runner.awaitAThread()) {
      return false;
    }
    Job job = lines.next(this::mustWait);
    if (job != null) {
      runner.start(job);
    }
    return job != null;
  }

  private boolean mustWait(Job job) {
    return (job.key != null && (missing.holdsBack() || comesAfterAnArrival(job)))
        || job.dueAt - System.nanoTime() > 0
        || runner.deliveries.awaitsAListener(job.ready.event());
  }

  /** What was missing may have come back since this thread last read the arrivals. */
  private boolean comesAfterAnArrival(Job job) {
    return !arrived.isEmpty()
        && arrived.stream().anyMatch(held -> held.sequence < job.held.sequence);
  }

  /** While no event could be heard here, the others are better left with the broker. */
  private void setAside(List<Job> stuck) {
    if (!stuck.isEmpty() && runner.deliveries.hasAListener()) {
      long freed = stuck.stream().filter(job -> window.setAside(job.held)).count();
      if (freed > 0) {
        wantsMore.run();
      }
    }
  }

  private void handle(Held held) {
    String addressee = held.header(OwnGroups.FOR);
    if (addressee != null && !addressee.equals(durable.name)) {
      acknowledger.acknowledge(held);
      return;
    }
    Reading reading = inbox.read(held.message, addressee != null);
    if (reading instanceof Ready ready) {
      lines.add(new Job(held, ready, runner.deliveries.keyOf(ready)));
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
}
