package dev.belfry.events.dispatch;

import dev.belfry.events.Event;
import dev.belfry.events.EventDroppedException;
import dev.belfry.events.ListenerObserver;
import dev.belfry.events.access.EventValues;
import dev.belfry.events.listeners.Fate;
import dev.belfry.events.listeners.ListenerEntry;
import dev.belfry.events.listeners.ListenerLink;
import dev.belfry.events.queue.Deadlocks;
import dev.belfry.events.queue.GuardedFuture;
import dev.belfry.events.queue.Losses;
import dev.belfry.events.queue.ReplayQueue;
import dev.belfry.events.queue.SerialQueue;
import dev.belfry.events.queue.Wait;
import dev.belfry.events.report.EventReporter;
import dev.belfry.events.report.NestingGuard;
import dev.belfry.spi.Row;
import dev.belfry.support.Futures;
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
 * One listener's turn at one delivery. It can be taken at once, or wait in the listener's queue.
 * Its {@link Fate} is sealed once, under the lock of any queue through which a close could find it.
 */
final class ListenerTurn<P, L> extends DeliveryTask<P, L> implements Wait {
  /** An outcome that is not a plain answer: one that is still to come, or a failure. */
  record Later(CompletableFuture<@Nullable Object> future) {}

  private final ListenerLink<L> link;

  private @Nullable Fate fate;
  private @Nullable Object subscribed;
  private @Nullable L typed;
  private @Nullable EventDroppedException drop;

  private @Nullable CompletableFuture<@Nullable Object> awaited;
  private boolean late;

  /** The queue that the turn waits in, until its listener returns; then that listener's stage. */
  private volatile @Nullable Wait waitsFor;

  private @Nullable Wait place;

  /** The queue that stands still until the turn's stage has ended, if one does. */
  private @Nullable SerialQueue holdsUp;

  /** The answer of the stage that holds that queue up. Guarded by its lock. */
  private @Nullable CompletableFuture<?> staged;

  /** Makes a turn, which comes {@code late} if the listeners after it do not wait for it. */
  ListenerTurn(Delivery<P, L> delivery, ListenerLink<L> link, boolean late) {
    super(delivery);
    this.link = link;
    this.late = late;
  }

  /** Says that a queue stands still until this turn's stage has ended. */
  void holdUp(SerialQueue queue) {
    holdsUp = queue;
    queue.heldUpBy(this);
  }

  /** Seals the fate, and tells whether it was open. */
  private boolean settle(boolean deliverable) {
    if (fate != null) {
      return false;
    }
    // Read first: if either has gone, the decision then sees why.
    typed = link.typed();
    subscribed = link.listener().subscribed();
    if (delivery.skips(link.listener())) {
      fate = Fate.NOT_DUE;
      return true;
    }
    fate = Fate.of(link, delivery.epoch(), deliverable);
    Progress<P> progress = delivery.progress();
    if (progress != null) {
      progress.settled(link.listener(), fate);
    }
    return true;
  }

  @Override
  public void begin() {
    settle(true);
  }

  /** Returns why the turn was dropped, if it was. */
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
    if (link.listener().isOnce()) {
      link.listener().end();
    }
    NestingGuard guard = delivery.reporter().bus().nesting();
    NestingGuard.Trail outer = guard == null ? null : guard.swap(delivery.trail());
    try {
      boolean stoppedBefore = delivery.isStopped();
      ListenerObserver observer = delivery.event().parts().settings().observer();
      Object returned =
          observer == null
              ? callListener()
              : ObservedCall.run(
                  observer, delivery, link.listener().label(subscribed()), this::callListener);
      Progress<P> progress = delivery.progress();
      // One that has stopped the emit must do so again in the next attempt.
      if (progress != null && (late || stoppedBefore == delivery.isStopped())) {
        progress.finished(link.listener());
      }
      return returned;
    } finally {
      if (!late) {
        delivery.noteTurnOf(link.listener().order());
      }
      if (guard != null) {
        guard.swap(outer);
      }
    }
  }

  private @Nullable Object callListener() throws Throwable {
    if (typed != null) {
      return delivery.event().row().call(typed, delivery.payloadForListener());
    }
    // A listener that is not typed was subscribed as a consumer of the events it is linked to.
    @SuppressWarnings("unchecked")
    Consumer<Event<P>> consumer = (Consumer<Event<P>>) Objects.requireNonNull(subscribed);
    consumer.accept(delivery.eventForListener(late));
    return null;
  }

  /** Reports a drop that no close has found, because the turn was in no queue. */
  private void reportIfDropped() {
    if (fate == Fate.DROPPED && drop == null) {
      drop = delivery.reportMissed(link.listener());
    }
  }

  /** Tells whether the listener is to be called, but not on this thread now. */
  boolean mustWait() {
    ListenerEntry listener = link.listener();
    return (listener.mailbox() != null || listener.replay() != null)
        && Fate.isDue(link, delivery.epoch())
        && !delivery.skips(link.listener());
  }

  /** Makes the future of the answer. Only before {@link #defer}. */
  void expectAnswer() {
    awaited = new CompletableFuture<>();
    enterQueue(queueOf(link.listener().replay()));
  }

  /** Returns the answer that is to come from another thread, if one is expected. */
  @Nullable Later expectedAnswer() {
    return awaited == null ? null : new Later(awaited);
  }

  /** Hands the turn to the listener's replay or queue, and tells whether either took it. */
  boolean defer() {
    delivery.noteCause();
    late = true;
    ReplayQueue replay = link.listener().replay();
    SerialQueue queue = queueOf(replay);
    enterQueue(queue);
    try {
      if (queue == null || !(replay != null ? replay.hold(this) : delivery.addTo(queue, this))) {
        late = false;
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

  private void enterQueue(@Nullable SerialQueue queue) {
    place = queue == null ? null : queue.placeOf(delivery);
    waitsFor = place;
  }

  private @Nullable SerialQueue queueOf(@Nullable ReplayQueue replay) {
    return replay != null ? replay.queue() : link.listener().mailbox();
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
    UnaryOperator<Runnable> context = delivery.context();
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
    if (link.listener().isOnce()) {
      link.listener().end(); // It is spent, and would stay on hearing nothing.
    }
    return failed(failure);
  }

  private @Nullable Object attemptHere() {
    Object returned;
    try {
      returned = invoke();
    } catch (Error fatal) {
      if (delivery.progress() == null) {
        throw fatal;
      }
      return failed(fatal); // A store must still wait for the listeners that have begun.
    } catch (Throwable failure) {
      return failed(failure);
    }
    return delivery.has(Row.STAGE) && returned instanceof CompletionStage<?> stage
        ? follow(stage)
        : delivery.answer(returned);
  }

  private Later follow(CompletionStage<?> stage) {
    Wait origin = GuardedFuture.originOf(stage);
    waitsFor = origin;
    CompletableFuture<@Nullable Object> answer = new CompletableFuture<>();
    String cycle = cycle();
    if (origin != null && cycle != null) {
      waitsFor = null;
      fail(
          answer,
          new IllegalStateException(
              "A listener of the sequential event '"
                  + delivery.name()
                  + "' returned a stage that would deadlock: it waits for '"
                  + origin.name()
                  + "', which needs the queue that it holds up. The cycle is "
                  + cycle
                  + ". Use emit() or collect() there, or another bus."));
    }
    Futures.relay(
        stage, value -> answer.complete(delivery.answer(value)), failure -> fail(answer, failure));
    if (holdsUp != null) {
      noteStage(holdsUp, answer);
    }
    return new Later(answer);
  }

  private void noteStage(SerialQueue queue, CompletableFuture<?> answer) {
    List<Losses> found = new ArrayList<>(1);
    queue.locked(
        () -> {
          staged = answer;
          String retirement = link.listener().retirement();
          if (retirement != null) {
            found.add(new Losses(retirement, null));
            giveUpStage(found.get(0));
          }
        });
    found.forEach(Losses::report);
  }

  /** The stage of a listener that has gone may never end, and the queue must not wait for it. */
  private void giveUpStage(Losses losses) {
    CompletableFuture<?> answer = staged;
    if (answer != null && !answer.isDone() && drop == null) {
      EventDroppedException cause = delivery.lose(losses);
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
    delivery.report(subscribed(), failure);
    if (answer != null) {
      answer.completeExceptionally(failure);
    }
  }

  /** Returns the object that was subscribed, for a report. */
  Object subscribed() {
    Object known = subscribed != null ? subscribed : link.listener().subscribed();
    return known != null ? known : EventReporter.CLOSED_LISTENER;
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
    if (fate == Fate.NOT_DUE && delivery.isRelayed() && !link.listener().isOnce()) {
      answer.completeExceptionally(
          EventValues.get().dropped(delivery.name(), "its listener was closed first", null));
    } else {
      answer.complete(outcome);
    }
  }

  private void leaveQueue() {
    if (waitsFor == place) {
      waitsFor = null;
    }
  }

  @Override
  public void fail(Throwable cause) {
    leaveQueue();
    fail(awaited, cause);
  }

  @Override
  public boolean isFor(Predicate<ListenerEntry> listeners) {
    return listeners.test(link.listener());
  }

  @Override
  public void abandon(Losses losses) {
    if (!settle(false)) {
      return;
    }
    leaveQueue();
    if (fate == Fate.DROPPED) {
      EventDroppedException cause = delivery.lose(losses);
      drop = cause;
      link.listener().noteLoss(cause);
      losses.later(() -> fail(awaited, cause));
    } else if (awaited != null) {
      CompletableFuture<@Nullable Object> answer = awaited;
      losses.later(() -> complete(answer, null));
    }
  }

  @Override
  public void withdraw(Predicate<ListenerEntry> listeners, Losses losses) {
    if (isFor(listeners)) {
      abandon(losses);
      giveUpStage(losses);
    }
  }

  @Override
  public @Nullable EventDroppedException refuse(String reason, @Nullable Throwable cause) {
    if (fate != null) {
      return null;
    }
    // The emitter now answers for it, as it does for a listener's failure.
    fate = Fate.NOT_DUE;
    return Fate.isDue(link, delivery.epoch()) ? delivery.reporter().dropped(reason, cause) : null;
  }

  @Override
  public List<Wait> needs() {
    Wait wait = waitsFor;
    return wait == null ? List.of() : List.of(wait);
  }
}
