package dev.belfry.support;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The handling of futures and failures that events and HTTP share. */
public final class Futures {
  private Futures() {}

  /** Passes on the value of a stage, or else its failure without the wrapper that stages add. */
  @SuppressWarnings("FutureReturnValueIgnored") // Both outcomes are passed on.
  public static <T extends @Nullable Object> void relay(
      CompletionStage<T> stage, Consumer<? super T> onValue, Consumer<Throwable> onFailure) {
    stage.whenComplete(
        (value, failure) -> {
          if (failure != null) {
            onFailure.accept(unwrap(failure));
            return;
          }
          try {
            onValue.accept(value);
          } catch (Throwable thrown) {
            onFailure.accept(thrown);
          }
        });
  }

  /** Returns the failure that a future has wrapped. */
  public static Throwable unwrap(Throwable failure) {
    return failure instanceof CompletionException && failure.getCause() != null
        ? failure.getCause()
        : failure;
  }

  /** Runs an action when a stage has ended, whose outcome the caller looks at itself. */
  public static void whenEnded(CompletionStage<?> stage, Runnable action) {
    var unused = stage.whenComplete((value, failure) -> action.run());
  }

  /** Goes on from a stage with a further one, whichever way it ends. A failure comes unwrapped. */
  @SuppressWarnings("FutureReturnValueIgnored") // The inner future is flattened.
  public static <T extends @Nullable Object, R extends @Nullable Object> CompletableFuture<R> then(
      CompletableFuture<T> stage,
      Function<T, CompletableFuture<R>> onValue,
      Function<Throwable, CompletableFuture<R>> onFailure) {
    return stage
        .handle(
            (value, failure) ->
                failure == null ? onValue.apply(value) : onFailure.apply(unwrap(failure)))
        .thenCompose(Function.identity());
  }
}
