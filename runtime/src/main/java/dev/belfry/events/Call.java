package dev.belfry.events;

import dev.belfry.checks.Futures;
import dev.belfry.spi.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One event on its way to one listener. It can be made at once, or wait in the listener's queue.
 * Its {@link Fate} is sealed once, under the lock of any queue through which a close could find it.
 */
final class Call<P, L> extends Task implements Wait {
  /** An outcome that is not a plain answer: one that is still to come, or a failure. */
  record Later(CompletableFuture<@Nullable Object> future) {}

  private final Route<P, L> route;
  private final Binding<L> binding;
  private final Event<P> event;

  private @Nullable Fate fate;
  private @Nullable Object listener;
  private @Nullable L typed;
  private @Nullable EventDroppedException drop;

  private @Nullable CompletableFuture<@Nullable Object> awaited;
  private boolean deferred;

  /** The queue that the call waits in, until its listener returns; then that listener's stage. */
  private volatile @Nullable Wait waitsFor;

  /** The queue that stands still until the call's stage has ended, if one does. */
  @Nullable SerialQueue holdsUp;

  /** The answer of the stage that holds that queue up. Guarded by its lock. */
  private @Nullable CompletableFuture<?> staged;

  Call(Route<P, L> route, Binding<L> binding, Event<P> event) {
    this.route = route;
    this.binding = binding;
    this.event = event;
    this.deferred = event.isKept();
  }

  /** Seals the fate, and tells whether it was open. */
  private boolean settle(boolean deliverable) {
    if (fate != null) {
      return false;
    }
    // Read first: if either has gone, the decision then sees why.
    typed = binding.typed();
    listener = binding.registration.listener();
    fate = Fate.of(binding, event.epoch, deliverable);
    return true;
  }

  @Override
  void begin() {
    settle(true);
  }

  /** Returns why the call was dropped, if it was. */
  @Nullable EventDroppedException drop() {
    return drop;
  }

  /** Calls the listener on this thread, if that is its fate, and returns what it returns. */
  @Nullable Object invoke() throws Throwable {
    settle(true);
    if (fate != Fate.HEARD) {
      reportIfDropped();
      return null;
    }
    if (binding.registration.once) {
      binding.registration.end();
    }
    NestingGuard guard = route.hub.nesting;
    NestingGuard.Trail outer = guard == null ? null : guard.swap(event.trail);
    try {
      return callListener();
    } finally {
      if (!deferred) {
        event.noteTurnOf(binding.registration.options.order);
      }
      if (guard != null) {
        guard.swap(outer);
      }
    }
  }

  private @Nullable Object callListener() throws Throwable {
    Event<P> heard = event.forListener(deferred);
    if (typed != null) {
      return route.row.call(typed, heard.payload());
    }
    // A listener that is not typed was subscribed as a consumer of the events it is bound to.
    @SuppressWarnings("unchecked")
    Consumer<Event<P>> consumer = (Consumer<Event<P>>) Objects.requireNonNull(listener);
    consumer.accept(heard);
    return null;
  }

  /** Reports a drop that no close has found, because the call was in no queue. */
  private void reportIfDropped() {
    if (fate == Fate.DROPPED && drop == null) {
      drop = route.reportMissed(binding.registration, event.causedByErrorListener);
    }
  }

  /** Tells whether the listener is to be called, but not on this thread now. */
  boolean mustWait() {
    Registration registration = binding.registration;
    return (registration.mailbox != null || registration.replay != null)
        && Fate.isDue(binding, event.epoch);
  }

  /** Makes the future of the answer. Only before {@link #defer}. */
  void expectAnswer() {
    awaited = new CompletableFuture<>();
  }

  /** Returns the answer that is to come from another thread, if one is expected. */
  @Nullable Later expectedAnswer() {
    return awaited == null ? null : new Later(awaited);
  }

  /** Hands the call to the listener's replay or queue, and tells whether either took it. */
  boolean defer() {
    event.captureContext();
    deferred = true;
    Replay replay = binding.registration.replay;
    SerialQueue queue = replay != null ? replay.queue : binding.registration.mailbox;
    waitsFor = queue;
    try {
      if (queue == null || !(replay != null ? replay.hold(this) : queue.add(this))) {
        deferred = false;
        waitsFor = null;
        return false;
      }
    } catch (RuntimeException refusal) {
      waitsFor = null;
      throw refusal;
    }
    String cycle = cycle();
    if (cycle != null) {
      queue.refuse(this, "its listener's queue is waiting for the bus's: " + cycle, null);
    }
    return true;
  }

  private @Nullable String cycle() {
    return holdsUp == null ? null : Deadlocks.cycle(this, List.of(holdsUp));
  }

  /**
   * Calls the listener in the emit's context, and returns its answer or a {@link Later}. A failure
   * is reported here, because whoever gets the future may never look at it.
   */
  @Nullable Object attempt() {
    settle(true);
    if (fate != Fate.HEARD) {
      reportIfDropped();
      return drop == null ? null : new Later(CompletableFuture.failedFuture(drop));
    }
    UnaryOperator<Runnable> context = event.context();
    if (context == null) {
      return attemptHere();
    }
    List<@Nullable Object> outcome = new ArrayList<>(1);
    try {
      context.apply(() -> outcome.add(attemptHere())).run();
    } catch (RuntimeException failure) {
      return failedInHook(failure);
    }
    return outcome.isEmpty()
        ? failedInHook(new IllegalStateException("The context hook did not call the listener."))
        : outcome.get(0);
  }

  private Later failedInHook(RuntimeException failure) {
    if (binding.registration.once) {
      binding.registration.end(); // It is spent, and would stay on hearing nothing.
    }
    return failed(failure);
  }

  private @Nullable Object attemptHere() {
    Object returned;
    try {
      returned = invoke();
    } catch (Error fatal) {
      throw fatal;
    } catch (Throwable failure) {
      return failed(failure);
    }
    return route.row.has(Row.STAGE) && returned instanceof CompletionStage<?> stage
        ? follow(stage)
        : route.answer(returned);
  }

  private Later follow(CompletionStage<?> stage) {
    Wait origin = DeliveryFuture.originOf(stage);
    waitsFor = origin;
    CompletableFuture<@Nullable Object> answer = new CompletableFuture<>();
    String cycle = cycle();
    if (origin != null && cycle != null) {
      waitsFor = null;
      fail(
          answer,
          new IllegalStateException(
              "A listener of the sequential event '"
                  + event.name()
                  + "' returned a stage that would deadlock: it waits for '"
                  + origin.eventName()
                  + "', which needs the queue that it holds up. The cycle is "
                  + cycle
                  + ". Use emit() or collect() there, or another bus."));
    }
    Futures.relay(
        stage, value -> answer.complete(route.answer(value)), failure -> fail(answer, failure));
    if (holdsUp != null) {
      noteStage(holdsUp, answer);
    }
    return new Later(answer);
  }

  private void noteStage(SerialQueue queue, CompletableFuture<?> answer) {
    Losses losses = null;
    queue.lock();
    try {
      staged = answer;
      String retirement = binding.registration.retirement();
      if (retirement != null) {
        losses = new Losses(retirement, null);
        giveUpStage(losses);
      }
    } finally {
      queue.unlock();
    }
    if (losses != null) {
      losses.report();
    }
  }

  /** The stage of a listener that has gone may never end, and the queue must not wait for it. */
  private void giveUpStage(Losses losses) {
    CompletableFuture<?> answer = staged;
    if (answer != null && !answer.isDone() && drop == null) {
      EventDroppedException cause = losses.count(event);
      drop = cause;
      losses.later(() -> fail(answer, cause));
    }
  }

  Later failed(Throwable failure) {
    CompletableFuture<@Nullable Object> answer = new CompletableFuture<>();
    fail(answer, failure);
    return new Later(answer);
  }

  private void fail(@Nullable CompletableFuture<?> answer, Throwable failure) {
    route.hub.failures().report(route.failure(listener(), failure), event.causedByErrorListener);
    if (answer != null) {
      answer.completeExceptionally(failure);
    }
  }

  /** Returns the object that was subscribed, for a report. */
  Object listener() {
    Object known = listener != null ? listener : binding.registration.listener();
    return known != null ? known : Route.CLOSED_LISTENER;
  }

  @Override
  Event<?> event() {
    return event;
  }

  @Override
  void runHere() {
    Object outcome = attempt();
    leaveQueue();
    CompletableFuture<@Nullable Object> answer = awaited;
    if (answer != null && outcome instanceof Later later) {
      Futures.relay(later.future, answer::complete, answer::completeExceptionally);
    } else if (answer != null) {
      complete(answer, outcome);
    }
  }

  /**
   * A bridge must not take an event for handled that was still queued when its listener was closed.
   */
  private void complete(CompletableFuture<@Nullable Object> answer, @Nullable Object outcome) {
    if (fate == Fate.NOT_DUE && event.isRemote() && !binding.registration.once) {
      answer.completeExceptionally(
          new EventDroppedException(event.name(), "its listener was closed first", null));
    } else {
      answer.complete(outcome);
    }
  }

  private void leaveQueue() {
    if (waitsFor instanceof SerialQueue) {
      waitsFor = null;
    }
  }

  @Override
  void fail(Throwable cause) {
    leaveQueue();
    fail(awaited, cause);
  }

  @Override
  boolean isFor(Predicate<Registration> listeners) {
    return listeners.test(binding.registration);
  }

  @Override
  void abandon(Losses losses) {
    if (!settle(false)) {
      return;
    }
    leaveQueue();
    if (fate == Fate.DROPPED) {
      EventDroppedException cause = losses.count(event);
      drop = cause;
      binding.registration.noteLoss(cause);
      losses.later(() -> fail(awaited, cause));
    } else if (awaited != null) {
      CompletableFuture<@Nullable Object> answer = awaited;
      losses.later(() -> complete(answer, null));
    }
  }

  @Override
  void withdraw(Predicate<Registration> listeners, Losses losses) {
    if (isFor(listeners)) {
      abandon(losses);
      giveUpStage(losses);
    }
  }

  @Override
  @Nullable EventDroppedException refuse(String reason, @Nullable Throwable cause) {
    if (fate != null) {
      return null;
    }
    // The emitter now answers for it, as it does for a listener's failure.
    fate = Fate.NOT_DUE;
    return Fate.isDue(binding, event.epoch) ? route.dropped(reason, cause) : null;
  }

  @Override
  public List<Wait> needs() {
    Wait wait = waitsFor;
    return wait == null ? List.of() : List.of(wait);
  }
}
