package dev.belfry.events;

import dev.belfry.checks.Futures;
import dev.belfry.events.Call.Later;
import dev.belfry.spi.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The general path of an emit that returns a future: one that was queued, or whose listeners return
 * stages. The future completes when every listener has finished, wherever it ran.
 */
final class AwaitedDelivery<P, L> extends Task {
  private final Route<P, L> route;
  private final Event<P> event;

  /** Completes with the {@link Results}, or with null if they are not wanted. */
  private final CompletableFuture<@Nullable Object> done = new CompletableFuture<>();

  private final boolean wantsResults;

  /** Answers and {@link Later}s, in listener order. */
  private @Nullable List<Object> outcomes;

  private final @Nullable SerialQueue queue;

  /** The rest of a sequential run, while it waits for a listener's stage. */
  private @Nullable Runnable rest;

  private AwaitedDelivery(
      Route<P, L> route, Event<P> event, boolean wantsResults, @Nullable SerialQueue queue) {
    this.queue = queue;
    this.route = route;
    this.event = event;
    this.wantsResults = wantsResults;
  }

  /** Calls the listeners on this thread. */
  static <P, L> AwaitedDelivery<P, L> start(Route<P, L> route, Event<P> event) {
    AwaitedDelivery<P, L> delivery = new AwaitedDelivery<>(route, event, true, null);
    delivery.run();
    return delivery;
  }

  /** Puts the event in its bus's queue. */
  static <P, L> AwaitedDelivery<P, L> queue(
      Route<P, L> route, Event<P> event, boolean wantsResults) {
    event.captureContext();
    SerialQueue queue = route.hub.queues().main;
    AwaitedDelivery<P, L> delivery = new AwaitedDelivery<>(route, event, wantsResults, queue);
    queue.add(delivery);
    return delivery;
  }

  /** Returns the future of an event that a pause has dropped. */
  static <R> CompletableFuture<R> paused(Route<?, ?> route) {
    return CompletableFuture.failedFuture(
        new EventDroppedException(route.row.name(), "its bus is paused", null));
  }

  @Override
  Event<?> event() {
    return event;
  }

  @Override
  void runHere() {
    if (rest != null) {
      rest.run();
      return;
    }
    Binding<L>[] bindings = route.begin(event);
    // Checked after the listeners are read, since closing removes them.
    if (route.hub.isClosed()) {
      abandon(dropped("its bus was closed first", null));
    } else {
      run(bindings, 0);
    }
  }

  private void run(Binding<L>[] bindings, int from) {
    for (int turn = from; turn < bindings.length && !event.isStopped(); turn++) {
      Object outcome = start(new Call<>(route, bindings[turn], event));
      if (outcome != null) {
        if (outcomes == null) {
          outcomes = new ArrayList<>(4);
        }
        outcomes.add(outcome);
      }
      if (outcome instanceof Later later) {
        boolean sequential = route.row.has(Row.SEQUENTIAL);
        if (sequential && !later.future().isDone()) {
          int next = turn + 1;
          event.captureContext();
          rest =
              () ->
                  run(bindings, later.future().isCompletedExceptionally() ? bindings.length : next);
          if (queue != null) {
            // Otherwise the next event could overtake this one on its way to the later listeners.
            queue.suspend(this, later.future());
          } else {
            whenSettled(later.future(), this::run);
          }
          return;
        }
        if (later.future().isCompletedExceptionally()
            && (sequential || policy() == ErrorPolicy.FAIL_FAST)) {
          break;
        }
      }
    }
    finish();
  }

  private @Nullable Object start(Call<P, L> call) {
    if (call.mustWait()) {
      Later later = call.await();
      try {
        if (call.defer()) {
          return later;
        }
      } catch (RuntimeException refusal) {
        return call.failed(refusal);
      }
    }
    return call.attempt();
  }

  private void finish() {
    List<Object> all = outcomes;
    if (all == null) {
      complete(List.of());
      return;
    }
    CompletableFuture<?>[] pending =
        all.stream()
            .filter(Later.class::isInstance)
            .map(later -> ((Later) later).future())
            .toArray(CompletableFuture<?>[]::new);
    whenSettled(CompletableFuture.allOf(pending), () -> gather(all));
  }

  private void whenSettled(CompletableFuture<?> future, Runnable next) {
    Futures.relay(future.handle((value, failure) -> next), Runnable::run, this::abandon);
  }

  private void gather(List<Object> settled) {
    List<Object> answers = new ArrayList<>();
    List<Throwable> failures = new ArrayList<>();
    for (Object outcome : settled) {
      if (outcome instanceof Later later) {
        Futures.relay(later.future(), answers::add, failures::add);
      } else {
        answers.add(outcome);
      }
    }
    answers.removeIf(Objects::isNull);
    failures.removeIf(this::isOnlyReported);
    failures.stream()
        .reduce(Failures::combine)
        .ifPresentOrElse(done::completeExceptionally, () -> complete(answers));
  }

  private boolean isOnlyReported(Throwable failure) {
    return policy() == ErrorPolicy.REPORT
        && !event.remote
        && !(failure instanceof Error || failure instanceof EventDroppedException);
  }

  private ErrorPolicy policy() {
    return route.hub.failures().policy;
  }

  private void complete(List<Object> answers) {
    done.complete(wantsResults ? Results.of(answers) : null);
  }

  @Override
  void abandon(Throwable cause) {
    route
        .hub
        .failures()
        .report(route.failure(route.hub.toString(), cause), event.causedByErrorListener);
    done.completeExceptionally(cause);
  }

  /** Returns {@link #done} as the type that the event's declaration gives it. */
  @SuppressWarnings("unchecked") // The generated caller holds its listeners to that type.
  <R> CompletableFuture<R> future() {
    return (CompletableFuture<R>) done;
  }
}
