package dev.belfry.events;

import dev.belfry.checks.Futures;
import dev.belfry.spi.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One event on its way to one listener. It can be made at once, or wait in the listener's queue.
 */
final class Call<P, L> extends Task {
  /** An outcome that is not a plain answer: one that is still to come, or a failure. */
  record Later(CompletableFuture<@Nullable Object> future) {}

  private final Route<P, L> route;
  private final Binding<L> binding;
  private final Event<P> event;
  private @Nullable Object listener;
  private @Nullable CompletableFuture<@Nullable Object> awaited;
  private boolean deferred;

  Call(Route<P, L> route, Binding<L> binding, Event<P> event) {
    this.route = route;
    this.binding = binding;
    this.event = event;
    this.deferred = event.isKept();
  }

  /** Calls the listener on this thread, unless it has been closed, and returns what it returns. */
  @Nullable Object invoke() throws Throwable {
    Registration registration = binding.registration;
    L typed = binding.get();
    Object subscribed = registration.listener();
    if (subscribed == null || binding.isRemoved() || (registration.once && !registration.end())) {
      return null;
    }
    listener = subscribed;
    NestingGuard guard = route.hub.nesting;
    if (guard == null) {
      return invoke(typed, subscribed);
    }
    NestingGuard.Trail outer = guard.swap(event.trail);
    try {
      return invoke(typed, subscribed);
    } finally {
      guard.swap(outer);
    }
  }

  private @Nullable Object invoke(@Nullable L typed, Object subscribed) throws Throwable {
    Event<P> heard = event.forListener(deferred);
    if (typed != null) {
      return route.row.call(typed, heard.payload());
    }
    // A listener that is not typed was subscribed as a consumer of the events it is bound to.
    @SuppressWarnings("unchecked")
    Consumer<Event<P>> consumer = (Consumer<Event<P>>) subscribed;
    consumer.accept(heard);
    return null;
  }

  /** Tells whether the listener cannot be called on this thread now. */
  boolean mustWait() {
    return binding.registration.mailbox != null || binding.registration.replay != null;
  }

  /** Returns the future of the answer. Only before {@link #defer}. */
  Later await() {
    awaited = new CompletableFuture<>();
    return new Later(awaited);
  }

  /** Hands the call to the listener's replay or queue, and tells whether either took it. */
  boolean defer() {
    event.captureContext();
    deferred = true;
    Replay replay = binding.registration.replay;
    if (replay != null && replay.hold(this)) {
      return true;
    }
    SerialQueue mailbox = binding.registration.mailbox;
    if (mailbox == null) {
      deferred = false;
      return false;
    }
    mailbox.add(this);
    return true;
  }

  /** Goes on with a call that a replay had held back. */
  void proceed() {
    SerialQueue mailbox = binding.registration.mailbox;
    if (mailbox != null) {
      mailbox.add(this);
    } else {
      run();
    }
  }

  /**
   * Calls the listener in the emit's context, and returns its answer or a {@link Later}. A failure
   * is reported here, because whoever gets the future may never look at it.
   */
  @Nullable Object attempt() {
    UnaryOperator<Runnable> context = event.context();
    if (context == null) {
      return attemptHere();
    }
    List<@Nullable Object> outcome = new ArrayList<>(1);
    try {
      context.apply(() -> outcome.add(attemptHere())).run();
    } catch (RuntimeException failure) {
      return failed(failure);
    }
    return outcome.isEmpty()
        ? failed(new IllegalStateException("The context hook did not call the listener."))
        : outcome.get(0);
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
    if (listener == null && route.hub.isClosed() && !binding.registration.once) {
      return failed(dropped("its bus was closed first", null));
    }
    if (route.row.has(Row.STAGE) && returned instanceof CompletionStage<?> stage) {
      CompletableFuture<@Nullable Object> answer = new CompletableFuture<>();
      Futures.relay(
          stage, value -> answer.complete(route.answer(value)), failure -> fail(answer, failure));
      return new Later(answer);
    }
    return route.answer(returned);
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
    return known != null ? known : "a closed listener";
  }

  @Override
  Event<?> event() {
    return event;
  }

  @Override
  void runHere() {
    Object outcome = attempt();
    CompletableFuture<@Nullable Object> answer = awaited;
    if (answer != null && outcome instanceof Later later) {
      Futures.relay(later.future, answer::complete, answer::completeExceptionally);
    } else if (answer != null) {
      answer.complete(outcome);
    }
  }

  @Override
  void abandon(Throwable cause) {
    fail(awaited, cause);
  }
}
