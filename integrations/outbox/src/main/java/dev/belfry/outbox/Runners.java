package dev.belfry.outbox;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.belfry.support.Daemons;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The threads that take the events of each lease to the listeners, one after another. */
final class Runners {
  /** After this long a lease starts no further event, so that busy keys take turns. */
  private static final long SLICE_NANOS = MILLISECONDS.toNanos(100);

  private final Listeners listeners;
  private final Consumer<Lease> onEnd;
  private final Runnable onWaiting;
  private final ThreadPoolExecutor pool;
  private final AtomicInteger waiting = new AtomicInteger();

  @SuppressWarnings("ThreadLocalUsage") // Per outbox, on threads that end with it.
  private final ThreadLocal<Boolean> ownThread = new ThreadLocal<>();

  private volatile boolean stopping;

  Runners(Listeners listeners, int threads, Consumer<Lease> onEnd, Runnable onWaiting) {
    this.listeners = listeners;
    this.onEnd = onEnd;
    this.onWaiting = onWaiting;
    this.pool =
        new ThreadPoolExecutor(
            threads, threads, 30, SECONDS, new LinkedBlockingQueue<>(), this::newThread);
    pool.allowCoreThreadTimeOut(true);
  }

  private Thread newThread(Runnable work) {
    return Daemons.inheriting("belfry-outbox-deliver")
        .newThread(
            () -> {
              ownThread.set(true);
              work.run();
            });
  }

  boolean runsHere() {
    return ownThread.get() != null;
  }

  /** Returns how many leases wait for a listener's executor or a bridge, and so need no thread. */
  int waiting() {
    return waiting.get();
  }

  void start(Lease lease) {
    pool.execute(() -> run(lease, System.nanoTime() + SLICE_NANOS));
  }

  private void run(Lease lease, long sliceEnd) {
    for (StoredEvent event = lease.next();
        event != null && mayGoOn(lease, sliceEnd);
        event = lease.next()) {
      CompletableFuture<@Nullable FailedAttempt> outcome = listeners.deliver(event);
      Thread.interrupted(); // One that a listener has left is not for the next.
      if (!outcome.isDone()) {
        resumeAfter(outcome, lease, sliceEnd);
        return;
      }
      lease.note(outcome.join());
    }
    onEnd.accept(lease);
  }

  private boolean mayGoOn(Lease lease, long sliceEnd) {
    return !stopping
        && listeners.areReady()
        && (lease.heard().isEmpty() || System.nanoTime() - sliceEnd < 0);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The outcome never fails.
  private void resumeAfter(
      CompletableFuture<@Nullable FailedAttempt> outcome, Lease lease, long sliceEnd) {
    waiting.incrementAndGet();
    onWaiting.run();
    outcome.thenAccept(
        attempt -> {
          waiting.decrementAndGet();
          lease.note(attempt);
          try {
            pool.execute(() -> run(lease, sliceEnd));
          } catch (RejectedExecutionException closed) {
            onEnd.accept(lease);
          }
        });
  }

  /** Lets the events that are being heard finish, and starts no others. */
  void stop() {
    stopping = true;
  }

  void goOn() {
    stopping = false;
  }

  boolean isStopping() {
    return stopping;
  }

  void shutDown() {
    pool.shutdown();
  }
}
