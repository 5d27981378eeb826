package dev.belfry.http.resource;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.belfry.support.Daemons;
import dev.belfry.support.Futures;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * A resource's threads and timers. They are daemons, start on first use, and end when idle or
 * closed.
 */
public final class ResourceThreads {
  /** How often a clock that is not the system's is read, since only it knows when it moves. */
  private static final long POLL_MILLIS = 5;

  /** How long the system's clock is trusted not to jump, as it does when a machine wakes. */
  private static final long TRUST_MILLIS = 5_000;

  private final Clock clock;
  private final @Nullable Executor given;
  private final ScheduledThreadPoolExecutor timer =
      new ScheduledThreadPoolExecutor(1, Daemons.named("belfry-http-timer"));

  // These pools reuse an idle thread before they start one, and add one for each that joins a
  // future.
  private final ForkJoinPool steps = pool(Math.max(8, Runtime.getRuntime().availableProcessors()));
  private final ForkJoinPool blocking = pool(256);

  private final ExecutorService aside =
      Executors.newCachedThreadPool(Daemons.named("belfry-http-aside"));

  public ResourceThreads(Clock clock, @Nullable Executor given) {
    this.clock = clock;
    this.given = given;
    timer.setRemoveOnCancelPolicy(true);
    timer.setKeepAliveTime(10, SECONDS);
    timer.allowCoreThreadTimeOut(true);
  }

  public Clock clock() {
    return clock;
  }

  private static ForkJoinPool pool(int size) {
    return new ForkJoinPool(
        size,
        pool -> {
          ForkJoinWorkerThread thread =
              ForkJoinPool.defaultForkJoinWorkerThreadFactory.newThread(pool);
          thread.setName("belfry-http");
          return thread;
        },
        null,
        true);
  }

  /**
   * Runs the next step of an asynchronous call. If no thread will have it, this one does: the call
   * must end.
   */
  public void step(Runnable step) {
    try {
      (given != null ? given : steps).execute(step);
    } catch (RejectedExecutionException closed) {
      step.run();
    }
  }

  /**
   * Runs the caller's own code, which may block, and lets the pool start another thread if it must.
   */
  public static void mayBlock(Runnable callersCode) {
    try {
      ForkJoinPool.managedBlock(
          new ForkJoinPool.ManagedBlocker() {
            @Override
            public boolean block() {
              callersCode.run();
              return true;
            }

            @Override
            public boolean isReleasable() {
              return false;
            }
          });
    } catch (InterruptedException | RejectedExecutionException beforeItRan) {
      callersCode.run();
    }
  }

  /** Runs work that waits on the network. */
  public void block(Runnable work) {
    (given != null ? given : blocking).execute(work);
  }

  /** Runs work that calls wait for, on a thread that none of them can be holding. */
  public Future<?> aside(Runnable work) {
    return aside.submit(work);
  }

  /** Like {@link #aside(Runnable)}, with a result. */
  public <T> Future<T> aside(Callable<T> work) {
    return aside.submit(work);
  }

  /** Runs a short task on the timer's thread, unless the resource is closed. */
  public @Nullable Future<?> schedule(Runnable task, long millis) {
    try {
      return timer.schedule(task, millis, MILLISECONDS);
    } catch (RejectedExecutionException closed) {
      return null;
    }
  }

  /**
   * Returns a future that completes, on the timer's thread, when the clock says so. Cancel it to
   * stop.
   */
  public CompletableFuture<Void> at(Instant time) {
    CompletableFuture<Void> due = new CompletableFuture<>();
    AtomicReference<@Nullable Future<?>> pending = new AtomicReference<>();
    check(time, due, pending);
    Futures.relay(
        due,
        ignored -> {},
        cancelled -> Optional.ofNullable(pending.get()).ifPresent(task -> task.cancel(false)));
    return due;
  }

  private void check(
      Instant time, CompletableFuture<Void> due, AtomicReference<@Nullable Future<?>> pending) {
    Instant now = clock.instant();
    if (due.isDone() || !now.isBefore(time)) {
      due.complete(null);
      return;
    }
    long longest = clock.equals(Clock.systemUTC()) ? TRUST_MILLIS : POLL_MILLIS;
    long millis =
        time.isAfter(now.plusMillis(longest))
            ? longest
            : Duration.between(now, time).toMillis() + 1;
    pending.set(schedule(() -> check(time, due, pending), millis));
  }

  public void close() {
    timer.shutdownNow();
    aside.shutdownNow();
    List.of(timer, aside, blocking, steps).forEach(ResourceThreads::end);
  }

  /** Shuts a pool down, and gives its threads a moment to finish what an abort has left them. */
  public static void end(ExecutorService pool) {
    pool.shutdown();
    try {
      if (!Thread.currentThread().getName().startsWith("belfry-http")) {
        pool.awaitTermination(1, SECONDS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
