package dev.belfry.nats;

import dev.belfry.events.Relay;
import dev.belfry.messages.bridge.Deliveries;
import dev.belfry.messages.bridge.JobLines;
import dev.belfry.messages.bridge.OwnGroups;
import dev.belfry.messages.format.Retries;
import dev.belfry.messages.format.Retries.Failure;
import dev.belfry.nats.Acknowledger.Retry;
import dev.belfry.nats.Attempts.Count;
import dev.belfry.nats.Window.Held;
import dev.belfry.support.Daemons;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Takes a worker's jobs to their listeners, and settles them. An event with a key is tried again in
 * this worker's hands, so that it stays at the head of its line. Any other goes back to the broker.
 */
final class JobRunner {
  private static final String BROKEN_OFF = "a message could not be handled, so it will come again";

  private final Inbox inbox;
  private final Durable durable;
  private final Acknowledger acknowledger;
  private final Window window;
  private final JobLines<Job> lines;
  private final Thread handler;
  final Deliveries deliveries;
  private final int concurrency;

  /** Null if the listeners run on the handler's own thread. */
  private final @Nullable ExecutorService pool;

  @SuppressWarnings("ThreadLocalUsage") // Per bridge, and emptied after each use.
  private final ThreadLocal<Job> here = new ThreadLocal<>();

  private final AtomicInteger onThePool = new AtomicInteger();

  /** The jobs whose listeners have not finished, on whichever thread. */
  private final AtomicInteger running = new AtomicInteger();

  private volatile boolean closing;

  JobRunner(
      Inbox inbox,
      Durable durable,
      Acknowledger acknowledger,
      Window window,
      JobLines<Job> lines,
      StreamOptions options,
      Thread handler) {
    this.inbox = inbox;
    this.durable = durable;
    this.acknowledger = acknowledger;
    this.window = window;
    this.lines = lines;
    this.handler = handler;
    this.concurrency = options.concurrency;
    this.deliveries = new Deliveries(inbox.reception, options.grace);
    this.pool =
        concurrency == 1
            ? null
            : Executors.newCachedThreadPool(Daemons.inheriting("belfry-nats-deliver"));
  }

  boolean runsHere() {
    return here.get() != null;
  }

  /** Waits until a job could start at once, and tells whether the worker is still open. */
  boolean awaitAThread() {
    await(() -> onThePool.get() < concurrency);
    return !closing;
  }

  void stop() {
    closing = true;
    if (pool != null) {
      pool.shutdown();
    }
  }

  /** For the handler's thread. */
  void start(Job job) {
    try {
      Count count = Objects.requireNonNullElseGet(job.count, () -> acknowledger.countOf(job.held));
      if (acknowledger.givesUp(job.held, count)) {
        lines.settled(job);
        return;
      }
      // One that was running at a crash runs alone, so that the blame for the next falls right.
      boolean alone = count.unfinished() > 0;
      await(() -> !job.ready.event().relay.isPaused() && (!alone || isAtRest()));
      if (closing) {
        acknowledger.handBack(job.held);
        return;
      }
      acknowledger.starting(job.held, count);
      job.held.startedAt = System.nanoTime();
      running.incrementAndGet();
      if (pool == null) {
        deliver(job, count);
      } else {
        deliverOn(pool, job, count);
      }
      await(() -> !alone || isAtRest());
    } catch (Throwable e) {
      breakOff(job, e);
    }
  }

  void breakOff(Held held, Throwable cause) {
    inbox.reportToAll(BROKEN_OFF, cause);
    acknowledger.handBackForAWhile(held);
  }

  private void breakOff(Job job, Throwable cause) {
    if (job.key != null) {
      inbox.reportToAll(BROKEN_OFF, cause);
      keep(job, job.count, Retries.SOON);
    } else {
      breakOff(job.held, cause);
    }
  }

  private void deliverOn(ExecutorService threads, Job job, Count count) {
    onThePool.incrementAndGet();
    try {
      threads.execute(
          () -> {
            here.set(job);
            try {
              deliver(job, count);
            } finally {
              here.remove();
              onThePool.decrementAndGet();
              LockSupport.unpark(handler);
            }
          });
    } catch (RejectedExecutionException closed) {
      onThePool.decrementAndGet();
      end(job, () -> notStarted(job, count));
    }
  }

  private void deliver(Job job, Count count) {
    Held held = job.held;
    String id =
        Objects.requireNonNullElseGet(job.ready.id(), () -> durable.stream + "-" + held.place());
    // By its time, since a stream that is made anew numbers its messages anew.
    Instant stored = held.message.metaData().timestamp().toInstant();
    long position =
        held.header(OwnGroups.FOR) != null ? -1 : Instant.EPOCH.until(stored, ChronoUnit.NANOS);
    deliveries.attempt(
        job.ready,
        id,
        count.failures() + 1,
        durable.stream,
        position,
        new Deliveries.Ending() {
          @Override
          public void made(@Nullable Failure failure) {
            end(job, () -> finished(job, count, failure));
          }

          @Override
          public void held() {
            end(job, () -> notStarted(job, count));
          }
        });
  }

  private void end(Job job, Runnable settling) {
    // A listener's interrupt would fail the requests to the broker.
    boolean interrupted = Thread.interrupted();
    try {
      settling.run();
    } catch (RuntimeException e) {
      breakOff(job, e);
    } finally {
      running.decrementAndGet();
      if (!Thread.currentThread().equals(handler)) {
        LockSupport.unpark(handler);
        if (interrupted) {
          Thread.currentThread().interrupt();
        }
      }
    }
  }

  private void notStarted(Job job, Count count) {
    acknowledger.notStarted(job.held, count);
    keep(job, count, Duration.ZERO);
  }

  private void finished(Job job, Count count, @Nullable Failure failure) {
    Retry retry = acknowledger.finished(job.held, count, job.retries, failure);
    Relay relay = job.ready.event().relay;
    // A bus that is closed will never hear it, and another worker's may.
    if (retry != null
        && job.key != null
        && !job.held.hung
        && (relay.isOpen() || relay.isPaused())) {
      job.retries++;
      keep(job, retry.count(), retry.pause());
      return;
    }
    if (retry != null) {
      acknowledger.again(job.held, retry.pause());
    }
    lines.settled(job);
  }

  private void keep(Job job, @Nullable Count count, Duration pause) {
    job.held.startedAt = null;
    job.count = count;
    job.dueAt = System.nanoTime() + pause.toNanos();
    lines.putBack(job);
    if (closing) {
      lines.takeWaiting().forEach(left -> acknowledger.handBack(left.held));
    }
  }

  private boolean isAtRest() {
    return running.get() <= window.all().stream().filter(held -> held.hung).count();
  }

  private void await(BooleanSupplier condition) {
    while (!closing && !condition.getAsBoolean()) {
      Thread.interrupted();
      LockSupport.parkNanos(JobLines.TICK_NANOS);
    }
  }
}
