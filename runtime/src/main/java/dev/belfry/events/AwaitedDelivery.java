package dev.belfry.events;

import dev.belfry.checks.Futures;
import dev.belfry.events.Call.Later;
import dev.belfry.spi.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The general path of an emit that returns a future: one that was queued, or whose listeners return
 * stages. The future completes when every listener has finished, wherever it ran.
 */
final class AwaitedDelivery<P, L> extends Task implements Wait {
  private final Route<P, L> route;
  private final Event<P> event;
  private final @Nullable SerialQueue queue;

  /** Completes with the {@link Results}, or with null if they are not wanted. */
  private final DeliveryFuture<@Nullable Object> done = new DeliveryFuture<>(this);

  private final boolean wantsResults;

  // Guarded by the queue's lock, if there is a queue.

  /** The listeners, once the delivery has begun. One that a close has withdrawn is null. */
  private @Nullable Binding<L> @Nullable [] bindings;

  private int turn;
  private @Nullable Call<P, L> call;
  private boolean finished;

  /** Why a listener that the event was due to will not hear it, if one will not. */
  private @Nullable EventDroppedException lost;

  /** Answers and {@link Later}s, in listener order. */
  private @Nullable List<Object> outcomes;

  /** The calls that went to other queues or returned stages, for the search for a deadlock. */
  private volatile @Nullable List<Wait> elsewhere;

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
    delivery.bindings = route.beginHere(event);
    delivery.advance();
    delivery.run();
    return delivery;
  }

  /** Puts the event in its bus's queue. */
  static <P, L> AwaitedDelivery<P, L> queue(
      Route<P, L> route, Event<P> event, boolean wantsResults) {
    event.captureContext();
    SerialQueue queue = route.hub.queues().main;
    AwaitedDelivery<P, L> delivery = new AwaitedDelivery<>(route, event, wantsResults, queue);
    if (!queue.add(delivery)) {
      throw route.hub.refusal(event.name());
    }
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
  void begin() {
    bindings = route.begin(event);
    advance();
  }

  /** Claims the next listener's turn, if there is one. */
  private void advance() {
    @Nullable Binding<L>[] all = Objects.requireNonNull(bindings);
    Call<P, L> next = null;
    while (next == null && turn < all.length) {
      Binding<L> binding = all[turn++];
      next = binding == null ? null : new Call<>(route, binding, event);
    }
    if (next != null && next.mustWait()) {
      next.expectAnswer();
    } else if (next != null) {
      next.begin();
    }
    call = next;
  }

  @Override
  void runHere() {
    if (outcomes != null) { // Back from waiting for the last of them.
      endTurn(outcomes.get(outcomes.size() - 1));
    } else if (lost == null) {
      route.announceIfUnheard(event, Objects.requireNonNull(bindings));
    }
    while (call != null) {
      Object outcome = start(call);
      if (outcome != null) {
        if (outcomes == null) {
          outcomes = new ArrayList<>(4);
        }
        outcomes.add(outcome);
      }
      if (outcome instanceof Later later && isSequential() && !later.future().isDone()) {
        event.captureContext();
        // Suspended, or the next event could overtake this one on its way to the later listeners.
        if (queue == null || !queue.suspend(later.future())) {
          whenSettled(later.future(), this::run);
        }
        return;
      }
      endTurn(outcome);
    }
    finish();
  }

  private boolean isSequential() {
    return route.row.has(Row.SEQUENTIAL);
  }

  private @Nullable Object start(Call<P, L> started) {
    Later expected = started.expectedAnswer();
    if (expected != null || route.row.has(Row.STAGE)) {
      follow(started);
    }
    if (expected != null) {
      try {
        if (started.defer()) {
          return expected;
        }
      } catch (RuntimeException refusal) {
        return started.failed(refusal);
      }
      guarded(started::begin);
    }
    return started.attempt();
  }

  private void follow(Call<P, L> started) {
    List<Wait> calls = Objects.requireNonNullElseGet(elsewhere, CopyOnWriteArrayList::new);
    calls.add(started);
    elsewhere = calls;
    if (queue != null && isSequential()) {
      started.holdsUp = queue;
      queue.heldUpBy(started);
    }
  }

  private void endTurn(@Nullable Object outcome) {
    releaseQueue();
    int turns = Objects.requireNonNull(bindings).length;
    if (turn == turns) {
      call = null;
    } else if (event.isStopped() || endsTheRun(outcome)) {
      guarded(this::skipTheRest);
    } else {
      guarded(this::advance);
    }
  }

  private void releaseQueue() {
    if (queue != null && isSequential()) {
      queue.heldUpBy(null);
    }
  }

  /** A listener's failure may; a drop does not, since the other listeners are still owed theirs. */
  private boolean endsTheRun(@Nullable Object outcome) {
    return outcome instanceof Later later
        && later.future().isCompletedExceptionally()
        && Objects.requireNonNull(call).drop() == null
        && (isSequential() || policy() == ErrorPolicy.FAIL_FAST);
  }

  private void skipTheRest() {
    turn = bindings == null ? 0 : bindings.length;
    call = null;
  }

  private void guarded(Runnable step) {
    if (queue == null) {
      step.run();
      return;
    }
    queue.lock();
    try {
      step.run();
    } finally {
      queue.unlock();
    }
  }

  private void finish() {
    finished = true;
    List<Object> all = outcomes;
    if (all == null && lost == null) {
      complete(List.of());
      return;
    }
    List<Object> settled = all == null ? List.of() : all;
    CompletableFuture<?>[] pending =
        settled.stream()
            .filter(Later.class::isInstance)
            .map(later -> ((Later) later).future())
            .toArray(CompletableFuture<?>[]::new);
    whenSettled(CompletableFuture.allOf(pending), () -> gather(settled));
  }

  private void whenSettled(CompletableFuture<?> future, Runnable next) {
    Futures.relay(future.handle((value, failure) -> next), Runnable::run, this::fail);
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
    if (lost != null && !failures.contains(lost)) {
      failures.add(lost);
    }
    answers.removeIf(Objects::isNull);
    failures.removeIf(this::isOnlyReported);
    failures.stream()
        .reduce(Failures::combine)
        .ifPresentOrElse(this::failFuture, () -> complete(answers));
  }

  private boolean isOnlyReported(Throwable failure) {
    return policy() == ErrorPolicy.REPORT
        && !event.isRemote()
        && !(failure instanceof Error || failure instanceof EventDroppedException);
  }

  private ErrorPolicy policy() {
    return route.hub.failures().policy;
  }

  private void complete(List<Object> answers) {
    done.release().complete(wantsResults ? Results.of(answers) : null);
  }

  private void failFuture(Throwable cause) {
    done.release().completeExceptionally(cause);
  }

  @Override
  void fail(Throwable cause) {
    guarded(this::skipTheRest);
    finished = true;
    releaseQueue();
    reportAndFail(cause);
  }

  private void reportAndFail(Throwable cause) {
    route
        .hub
        .failures()
        .report(route.failure(route.hub.toString(), cause), event.causedByErrorListener);
    failFuture(cause);
  }

  /** Returns the listeners that the event is due to, and whose turn has not come. */
  private List<Binding<L>> ahead() {
    @Nullable Binding<L>[] all = bindings != null ? bindings : route.listeners();
    List<Binding<L>> ahead = new ArrayList<>();
    for (int i = turn; i < all.length && !finished; i++) {
      Binding<L> binding = all[i];
      if (binding != null && Fate.isDue(binding, event.epoch)) {
        ahead.add(binding);
      }
    }
    return ahead;
  }

  @Override
  boolean isFor(Predicate<Registration> listeners) {
    Call<P, L> current = call;
    return (current != null && current.isFor(listeners))
        || ahead().stream().anyMatch(binding -> listeners.test(binding.registration));
  }

  @Override
  void abandon(Losses losses) {
    if (bindings != null) { // It is suspended.
      withdraw(listener -> true, losses);
      losses.later(this::finish);
      return;
    }
    List<Binding<L>> ahead = ahead();
    finished = true;
    if (lost == null || !ahead.isEmpty()) {
      EventDroppedException cause = losses.count(event);
      ahead.forEach(binding -> binding.registration.noteLoss(cause));
      losses.later(() -> reportAndFail(cause));
    } else {
      EventDroppedException counted = lost;
      losses.later(() -> failFuture(counted));
    }
  }

  @Override
  void withdraw(Predicate<Registration> listeners, Losses losses) {
    Call<P, L> current = call;
    EventDroppedException cause = null;
    if (current != null && current.isFor(listeners)) {
      current.withdraw(listeners, losses);
      cause = current.drop();
    }
    boolean othersAhead = false;
    for (Binding<L> binding : ahead()) {
      if (listeners.test(binding.registration)) {
        Call<P, L> missed = new Call<>(route, binding, event);
        missed.abandon(losses);
        cause = cause != null ? cause : missed.drop();
        strike(binding);
      } else {
        othersAhead = true;
      }
    }
    if (cause != null) {
      EventDroppedException first = lost != null ? lost : cause;
      lost = first;
      // With nobody else to wait for, it need not wait for a queue that may never move.
      if (!othersAhead && (current == null || current.isFor(listeners))) {
        losses.later(() -> failFuture(first));
      }
    }
  }

  /** Takes a listener's turn away. The array is the route's, so it is copied. */
  private void strike(Binding<L> binding) {
    if (bindings != null) {
      @Nullable Binding<L>[] rest = bindings.clone();
      rest[Arrays.asList(rest).indexOf(binding)] = null;
      bindings = rest;
    }
  }

  @Override
  EventDroppedException refuse(String reason, @Nullable Throwable cause) {
    return route.dropped(reason, cause);
  }

  @Override
  public List<Wait> needs() {
    List<Wait> needs = new ArrayList<>();
    if (queue != null) {
      guarded(
          () -> {
            if (!finished) {
              needs.add(queue);
            }
            for (Binding<L> binding : ahead()) {
              if (binding.registration.mailbox != null) {
                needs.add(binding.registration.mailbox);
              }
            }
          });
    }
    needs.addAll(Objects.requireNonNullElse(elsewhere, List.of()));
    return done.isDone() ? List.of() : needs;
  }

  @Override
  public String eventName() {
    return event.name();
  }

  /** Returns {@link #done} as the type that the event's declaration gives it. */
  @SuppressWarnings("unchecked") // The generated caller holds its listeners to that type.
  <R> CompletableFuture<R> future() {
    return (CompletableFuture<R>) done;
  }
}
