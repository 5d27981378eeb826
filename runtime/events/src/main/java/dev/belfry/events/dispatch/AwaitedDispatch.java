package dev.belfry.events.dispatch;

import dev.belfry.events.EventDroppedException;
import dev.belfry.events.Results;
import dev.belfry.events.access.EventValues;
import dev.belfry.events.dispatch.ListenerTurn.Later;
import dev.belfry.events.listeners.Fate;
import dev.belfry.events.listeners.ListenerEntry;
import dev.belfry.events.listeners.ListenerLink;
import dev.belfry.events.queue.GuardedFuture;
import dev.belfry.events.queue.Losses;
import dev.belfry.events.queue.SerialQueue;
import dev.belfry.events.queue.Wait;
import dev.belfry.events.report.FailureRule;
import dev.belfry.spi.Row;
import dev.belfry.support.Futures;
import dev.belfry.support.Throwables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Gives each listener its turn in an emit that returns a future: one that was queued, or whose
 * listeners return stages. The future completes when every listener has finished, wherever it ran.
 *
 * <h2>States</h2>
 *
 * <ul>
 *   <li><b>Waiting</b> in the bus's queue: {@code links} is null. The listeners are chosen when it
 *       leaves the queue, so a close asks the event who they would be.
 *   <li><b>Taking turns:</b> {@code turn} is claimed, and the links from {@code turnsBegun} on are
 *       ahead. A listener is called here, or its turn is handed to its own queue.
 *   <li><b>Suspended:</b> a sequential event waits for the last of its {@code outcomes}, and holds
 *       its queue up. It then runs again, which it tells from there being outcomes.
 *   <li><b>Finished:</b> no turn is left. The future still waits for the {@link Later}s.
 * </ul>
 *
 * <h2>Invariants</h2>
 *
 * <ol>
 *   <li>A listener that the event is due to is ahead, has the claimed turn, or has had its turn. It
 *       goes from ahead to claimed under the lock, so a close either withdraws it or finds it
 *       claimed.
 *   <li>Each turn's fate is sealed once. So a listener hears the event or counts as a drop, and
 *       never both.
 *   <li>The future ends on every way out, and a failure is reported before it does.
 *   <li>No listener is called under the lock, and the future is not completed under it.
 * </ol>
 *
 * <h2>What guards what</h2>
 *
 * <p>One thread at a time runs it, and owns {@code outcomes}. A close comes from another thread,
 * with the queue's lock, which guards {@code links}, {@code turnsBegun}, {@code turn} and {@code
 * lost}. The running thread skips the lock once no listener is ahead, since a close then has none
 * to withdraw. With no queue there is no lock, because no close can find it: each turn then reports
 * its own drop.
 */
final class AwaitedDispatch<P, L> extends DeliveryTask<P, L> implements Wait {
  private final History history;
  private final @Nullable SerialQueue queue;

  /** Completes with the {@link Results}, or with null if they are not wanted. */
  private final GuardedFuture<@Nullable Object> done = new GuardedFuture<>(this);

  private final boolean wantsResults;

  // Guarded by the queue's lock, if there is a queue.

  /** The listeners, once the delivery has begun. One that a close has withdrawn is null. */
  private @Nullable ListenerLink<L> @Nullable [] links;

  private int turnsBegun;
  private @Nullable ListenerTurn<P, L> turn;
  private boolean finished;

  /** Why a listener that the event was due to will not hear it, if one will not. */
  private @Nullable EventDroppedException lost;

  /** Answers and {@link Later}s, in listener order. */
  private @Nullable List<Object> outcomes;

  /** The turns that went to other queues or returned stages, for the search for a deadlock. */
  private volatile @Nullable List<Wait> elsewhere;

  private AwaitedDispatch(
      Delivery<P, L> delivery, History history, boolean wantsResults, @Nullable SerialQueue queue) {
    super(delivery);
    this.history = history;
    this.wantsResults = wantsResults;
    this.queue = queue;
  }

  /** Calls the listeners on this thread. */
  static <P, L> AwaitedDispatch<P, L> start(
      Delivery<P, L> delivery, History history, ListenerLink<L>[] links) {
    AwaitedDispatch<P, L> dispatch = new AwaitedDispatch<>(delivery, history, true, null);
    delivery.noteCause(); // A stage may fail on another thread.
    dispatch.links = links;
    Progress<P> progress = delivery.progress();
    if (progress != null) {
      progress.begin(links);
    }
    dispatch.advance();
    dispatch.run();
    return dispatch;
  }

  /** Makes the task that is to wait in a bus's main queue. */
  static <P, L> AwaitedDispatch<P, L> toQueue(
      Delivery<P, L> delivery, History history, boolean wantsResults, SerialQueue queue) {
    delivery.noteCause();
    return new AwaitedDispatch<>(delivery, history, wantsResults, queue);
  }

  @Override
  public void begin() {
    links = history.begin(delivery);
    advance();
  }

  /** Claims the next listener's turn, if there is one. */
  private void advance() {
    @Nullable ListenerLink<L>[] all = Objects.requireNonNull(links);
    ListenerTurn<P, L> next = null;
    while (next == null && turnsBegun < all.length) {
      ListenerLink<L> link = all[turnsBegun++];
      next = link == null ? null : new ListenerTurn<>(delivery, link, false);
    }
    if (next != null && next.mustWait()) {
      next.expectAnswer();
    } else if (next != null) {
      next.begin();
    }
    turn = next;
  }

  @Override
  void runHere() {
    if (outcomes != null) { // Back from waiting for the last of them.
      endTurn(outcomes.get(outcomes.size() - 1));
    } else if (lost == null) {
      delivery.announceIfUnheard(Objects.requireNonNull(links));
    }
    while (turn != null) {
      Object outcome = start(turn);
      if (outcome != null) {
        if (outcomes == null) {
          outcomes = new ArrayList<>(4);
        }
        outcomes.add(outcome);
      }
      if (outcome instanceof Later later && isSequential() && !later.future().isDone()) {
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
    return delivery.has(Row.SEQUENTIAL);
  }

  private @Nullable Object start(ListenerTurn<P, L> started) {
    Later expected = started.expectedAnswer();
    if (expected != null || delivery.has(Row.STAGE)) {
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

  private void follow(ListenerTurn<P, L> started) {
    List<Wait> turns = Objects.requireNonNullElseGet(elsewhere, CopyOnWriteArrayList::new);
    turns.add(started);
    elsewhere = turns;
    if (queue != null && isSequential()) {
      started.holdUp(queue);
    }
  }

  private void endTurn(@Nullable Object outcome) {
    releaseQueue();
    int turns = Objects.requireNonNull(links).length;
    if (turnsBegun == turns) {
      turn = null;
    } else if (delivery.isStopped() || endsTheRun(outcome)) {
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
        && Objects.requireNonNull(turn).drop() == null
        && (isSequential() || rule().endsTheEmit());
  }

  private void skipTheRest() {
    turnsBegun = links == null ? 0 : links.length;
    turn = null;
  }

  private void guarded(Runnable step) {
    if (queue == null) {
      step.run();
    } else {
      queue.locked(step);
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
        .reduce(Throwables::combine)
        .ifPresentOrElse(this::failFuture, () -> complete(answers));
  }

  private boolean isOnlyReported(Throwable failure) {
    return !rule().reachesTheEmitter(failure)
        && !delivery.isRelayed()
        && !(failure instanceof EventDroppedException);
  }

  private FailureRule rule() {
    return delivery.reporter().bus().rule();
  }

  private void complete(List<Object> answers) {
    done.release().complete(wantsResults ? EventValues.get().results(answers) : null);
  }

  private void failFuture(Throwable cause) {
    done.release().completeExceptionally(cause);
  }

  @Override
  public void fail(Throwable cause) {
    guarded(this::skipTheRest);
    finished = true;
    releaseQueue();
    reportAndFail(cause);
  }

  private void reportAndFail(Throwable cause) {
    delivery.report(delivery.event().parts().settings().toString(), cause);
    failFuture(cause);
  }

  /** Returns the listeners that the event is due to, and whose turn has not come. */
  private List<ListenerLink<L>> ahead() {
    @Nullable ListenerLink<L>[] all = links != null ? links : delivery.listeners();
    List<ListenerLink<L>> ahead = new ArrayList<>();
    for (int i = turnsBegun; i < all.length && !finished; i++) {
      ListenerLink<L> link = all[i];
      if (link != null && Fate.isDue(link, delivery.epoch())) {
        ahead.add(link);
      }
    }
    return ahead;
  }

  @Override
  public boolean isFor(Predicate<ListenerEntry> listeners) {
    ListenerTurn<P, L> current = turn;
    return (current != null && current.isFor(listeners))
        || ahead().stream().anyMatch(link -> listeners.test(link.listener()));
  }

  @Override
  public void abandon(Losses losses) {
    if (links != null) { // It is suspended.
      withdraw(listener -> true, losses);
      losses.later(this::finish);
      return;
    }
    List<ListenerLink<L>> ahead = ahead();
    finished = true;
    if (lost == null || !ahead.isEmpty()) {
      EventDroppedException cause = delivery.lose(losses);
      ahead.forEach(link -> link.listener().noteLoss(cause));
      losses.later(() -> reportAndFail(cause));
    } else {
      EventDroppedException counted = lost;
      losses.later(() -> failFuture(counted));
    }
  }

  @Override
  public void withdraw(Predicate<ListenerEntry> listeners, Losses losses) {
    ListenerTurn<P, L> current = turn;
    EventDroppedException cause = null;
    if (current != null && current.isFor(listeners)) {
      current.withdraw(listeners, losses);
      cause = current.drop();
    }
    boolean othersAhead = false;
    for (ListenerLink<L> link : ahead()) {
      if (listeners.test(link.listener())) {
        ListenerTurn<P, L> missed = new ListenerTurn<>(delivery, link, false);
        missed.abandon(losses);
        cause = cause != null ? cause : missed.drop();
        strike(link);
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

  /** Takes a listener's turn away. The array is the event's, so it is copied. */
  private void strike(ListenerLink<L> link) {
    if (links != null) {
      @Nullable ListenerLink<L>[] rest = links.clone();
      rest[Arrays.asList(rest).indexOf(link)] = null;
      links = rest;
    } else {
      delivery.strike(link);
    }
  }

  @Override
  public EventDroppedException refuse(String reason, @Nullable Throwable cause) {
    return delivery.reporter().dropped(reason, cause);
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
            ListenerTurn<P, L> claimed = turn; // No longer ahead, and perhaps not yet elsewhere.
            if (claimed != null) {
              needs.add(claimed);
            }
            for (ListenerLink<L> link : ahead()) {
              SerialQueue mailbox = link.listener().mailbox();
              if (mailbox != null) {
                needs.add(mailbox.placeOf(delivery));
              }
            }
          });
    }
    needs.addAll(Objects.requireNonNullElse(elsewhere, List.of()));
    return done.isDone() ? List.of() : needs;
  }

  @Override
  public String name() {
    return delivery.name();
  }

  /** Returns {@link #done} as the type that the event's declaration gives it. */
  @SuppressWarnings("unchecked") // The generated caller holds its listeners to that type.
  <R> CompletableFuture<R> future() {
    return (CompletableFuture<R>) done;
  }
}
