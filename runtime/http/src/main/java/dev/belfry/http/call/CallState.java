package dev.belfry.http.call;

import dev.belfry.http.HttpException;
import dev.belfry.http.Request;
import dev.belfry.http.access.HttpAccess;
import dev.belfry.http.resource.ResourcePublisher;
import dev.belfry.support.Futures;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One call from its start to its end: its deadline, and what must be let go if it ends early. */
final class CallState {
  private final Request request;
  private final boolean blocking;
  private final ResourcePublisher.CallNews news;

  /** Where an asynchronous call goes on after a wait. */
  private final Executor steps;

  private final Consumer<CallState> onEnd;
  private final Duration limit;
  private final long started = System.nanoTime();

  /** The thread that is waiting on this call now, if one is. */
  private volatile @Nullable Thread waiter;

  /** The request as it last went to the wire, with all that interceptors added. */
  private volatile Request lastSent;

  private final Map<String, String> notes = new ConcurrentHashMap<>();

  private final @Nullable Duration idleLimit;

  /** Whether the call is waiting for the network, and not for a retry or for its reader. */
  private volatile boolean deadlineLifted;

  private volatile boolean onTheWire;

  private volatile long movedAt;

  private volatile @Nullable HttpException ended;
  private volatile @Nullable Thread interrupted;

  // Guarded by this.
  private boolean over;
  private final List<Runnable> aborts = new ArrayList<>(2);

  CallState(
      Request request,
      Duration limit,
      @Nullable Duration idleLimit,
      boolean blocking,
      ResourcePublisher.CallNews news,
      Executor steps,
      Consumer<CallState> onEnd) {
    this.request = request;
    this.lastSent = request;
    this.limit = limit;
    this.idleLimit = idleLimit;
    this.blocking = blocking;
    this.waiter = blocking ? Thread.currentThread() : null;
    this.news = news;
    this.steps = steps;
    this.onEnd = onEnd;
  }

  Request request() {
    return request;
  }

  boolean isBlocking() {
    return blocking;
  }

  ResourcePublisher.CallNews news() {
    return news;
  }

  synchronized void waitOn(@Nullable Thread thread) {
    waiter = thread;
  }

  /** Under the lock, so that an interrupt which comes after the wait has ended is not seen. */
  private synchronized boolean isWaitingAndInterrupted(Thread thread) {
    return thread.equals(waiter) && thread.isInterrupted();
  }

  Request lastSent() {
    return lastSent;
  }

  void noteSent(Request sent) {
    lastSent = sent;
  }

  void note(String key, String value) {
    notes.put(key, value);
  }

  void addNotesTo(HttpException failure) {
    HttpAccess.get().addContext(failure, notes);
  }

  Duration elapsed() {
    return Duration.ofNanos(System.nanoTime() - started);
  }

  Duration timeLeft() {
    Duration left = limit.minus(elapsed());
    return left.isNegative() ? Duration.ZERO : left;
  }

  /** From now on only the idle limit ends the call. */
  void liftDeadline() {
    deadlineLifted = true;
  }

  boolean hasIdleLimit() {
    return idleLimit != null;
  }

  /** Starts or stops the idle timeout's clock. */
  void onTheWire(boolean waiting) {
    if (idleLimit != null) {
      progress();
      onTheWire = waiting;
    }
  }

  boolean isAborted() {
    return ended != null;
  }

  void progress() {
    if (idleLimit != null) {
      movedAt = System.nanoTime();
    }
  }

  /**
   * Aborts the call if its time is up or its thread is interrupted, and returns why it was aborted,
   * if it was.
   */
  @Nullable HttpException abortIfDue() {
    Thread thread = waiter;
    if (ended == null
        && thread != null
        && thread.isInterrupted()
        && isWaitingAndInterrupted(thread)) {
      interrupted = thread;
      abort(
          new HttpException(
              request + " was aborted: its thread was interrupted.", new InterruptedException()));
    } else if (ended == null && !deadlineLifted && System.nanoTime() - started >= limit.toNanos()) {
      abort(HttpAccess.get().timedOut(request + " did not finish in " + limit.toMillis() + " ms."));
    } else if (ended == null
        && onTheWire
        && idleLimit != null
        && System.nanoTime() - movedAt >= idleLimit.toNanos()) {
      abort(
          HttpAccess.get()
              .timedOut(
                  request
                      + " was idle for "
                      + idleLimit.toMillis()
                      + " ms: nothing was sent or received."));
    }
    return ended;
  }

  /**
   * Sets the caller's interrupt again if that is what aborted the call. A transport that aborts by
   * interrupting cannot always tell the caller's interrupt from its own, and clears both.
   */
  void restoreInterrupt() {
    if (Thread.currentThread().equals(interrupted)) {
      Thread.currentThread().interrupt();
    }
  }

  /** Adds something to run if the call is aborted, or ends while it is still there. */
  void onAbort(Runnable abort) {
    synchronized (this) {
      if (!over) {
        aborts.add(abort);
        return;
      }
    }
    abort.run();
  }

  synchronized void forget(@Nullable Runnable abort) {
    aborts.remove(abort);
  }

  void abort(HttpException reason) {
    synchronized (this) {
      if (ended != null) {
        return;
      }
      ended = reason;
    }
    end();
  }

  /** Lets go of whatever is still open, such as a stream that an interceptor dropped. */
  void end() {
    List<Runnable> open;
    synchronized (this) {
      open = aborts.isEmpty() ? List.of() : List.copyOf(aborts);
      aborts.clear();
      over = true;
    }
    onEnd.accept(this);
    for (Runnable abort : open) {
      try {
        abort.run();
      } catch (RuntimeException e) {
        news.survived(abort, e);
      }
    }
  }

  /**
   * Returns a future that ends as the given one does, or as the call does if that is first. In a
   * blocking call it has ended on return; otherwise it ends on one of the resource's threads.
   */
  <T> CompletableFuture<T> await(CompletableFuture<T> future) {
    if (future.isDone() && (blocking || !future.isCancelled())) {
      return future;
    }
    CompletableFuture<T> first = new CompletableFuture<>();
    Runnable abort =
        () ->
            first.completeExceptionally(
                ended != null ? ended : new HttpException(request + " has ended."));
    onAbort(abort);
    Futures.relay(future, first::complete, first::completeExceptionally);
    if (!blocking) {
      return first.whenCompleteAsync((value, failure) -> forget(abort), steps);
    }
    try {
      first.handle((value, failure) -> true).get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      first.completeExceptionally(
          new HttpException(request + " was aborted: its thread was interrupted.", e));
    } catch (ExecutionException e) {
      throw new AssertionError("A handled future does not fail.", e);
    }
    forget(abort);
    return first;
  }
}
