package dev.belfry.events.queue;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The future of some work, or one derived from it. It knows that work, so a thread that the work
 * needs is told so and does not wait for ever.
 */
public final class GuardedFuture<T> extends CompletableFuture<T> {
  /** The work, in its own future and until it ends. A stale value does no harm. */
  private @Nullable Wait work;

  /** The work's own future, in one that is derived from it and cannot end before it. */
  private @Nullable GuardedFuture<?> root;

  public GuardedFuture(@Nullable Wait work) {
    this.work = work;
  }

  /** Returns the unfinished work that a stage waits for, if it is known to wait for one. */
  public static @Nullable Wait originOf(CompletionStage<?> stage) {
    if (!(stage instanceof GuardedFuture<?> future) || future.isDone()) {
      return null;
    }
    GuardedFuture<?> root = future.root;
    return root == null ? future.work : originOf(root);
  }

  /** Lets go of the work, so that a future which is kept does not keep that. */
  public GuardedFuture<T> release() {
    work = null;
    root = null;
    return this;
  }

  @Override
  public <U> CompletableFuture<U> newIncompleteFuture() {
    GuardedFuture<U> derived = new GuardedFuture<>(null);
    derived.root = work != null ? this : root;
    return derived;
  }

  @Override
  public T join() {
    Wait origin = originOf(this);
    if (origin == null) {
      return super.join();
    }
    try (Deadlocks.Blocking blocking = new Deadlocks.Blocking(origin)) {
      refuse(origin, blocking.cycle());
      return super.join();
    }
  }

  @Override
  public T get() throws InterruptedException, ExecutionException {
    Wait origin = originOf(this);
    if (origin == null) {
      return super.get();
    }
    try (Deadlocks.Blocking blocking = new Deadlocks.Blocking(origin)) {
      refuse(origin, blocking.cycle());
      return super.get();
    }
  }

  /** This wait ends by itself, so other threads need not fail on its account. */
  @Override
  public T get(long timeout, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    Wait origin = originOf(this);
    if (origin != null && timeout > 0) {
      refuse(origin, Deadlocks.cycle(origin, QueueWorker.queuesHere()));
    }
    return super.get(timeout, unit);
  }

  private static void refuse(Wait origin, @Nullable String cycle) {
    if (cycle != null) {
      throw new IllegalStateException(
          "Waiting here for '"
              + origin.name()
              + "' would deadlock, because this thread runs a queue that the event needs. The"
              + " cycle is "
              + cycle
              + ". Go on with thenCompose or the like, and do not wait.");
    }
  }

  // What follows can end without the work, so waiting for it is no deadlock.

  private static <U> CompletableFuture<U> independent(CompletableFuture<U> future) {
    return future instanceof GuardedFuture<U> derived ? derived.release() : future;
  }

  @Override
  public CompletableFuture<T> orTimeout(long timeout, TimeUnit unit) {
    return independent(super.orTimeout(timeout, unit));
  }

  @Override
  public CompletableFuture<T> completeOnTimeout(T value, long timeout, TimeUnit unit) {
    return independent(super.completeOnTimeout(value, timeout, unit));
  }

  @Override
  public <U> CompletableFuture<U> applyToEither(
      CompletionStage<? extends T> other, Function<? super T, U> action) {
    return independent(super.applyToEither(other, action));
  }

  @Override
  public <U> CompletableFuture<U> applyToEitherAsync(
      CompletionStage<? extends T> other, Function<? super T, U> action) {
    return independent(super.applyToEitherAsync(other, action));
  }

  @Override
  public <U> CompletableFuture<U> applyToEitherAsync(
      CompletionStage<? extends T> other, Function<? super T, U> action, Executor executor) {
    return independent(super.applyToEitherAsync(other, action, executor));
  }

  @Override
  public CompletableFuture<Void> acceptEither(
      CompletionStage<? extends T> other, Consumer<? super T> action) {
    return independent(super.acceptEither(other, action));
  }

  @Override
  public CompletableFuture<Void> acceptEitherAsync(
      CompletionStage<? extends T> other, Consumer<? super T> action) {
    return independent(super.acceptEitherAsync(other, action));
  }

  @Override
  public CompletableFuture<Void> acceptEitherAsync(
      CompletionStage<? extends T> other, Consumer<? super T> action, Executor executor) {
    return independent(super.acceptEitherAsync(other, action, executor));
  }

  @Override
  public CompletableFuture<Void> runAfterEither(CompletionStage<?> other, Runnable action) {
    return independent(super.runAfterEither(other, action));
  }

  @Override
  public CompletableFuture<Void> runAfterEitherAsync(CompletionStage<?> other, Runnable action) {
    return independent(super.runAfterEitherAsync(other, action));
  }

  @Override
  public CompletableFuture<Void> runAfterEitherAsync(
      CompletionStage<?> other, Runnable action, Executor executor) {
    return independent(super.runAfterEitherAsync(other, action, executor));
  }
}
