package dev.belfry.events.dispatch;

import dev.belfry.events.Results;
import dev.belfry.events.access.EventValues;
import dev.belfry.events.listeners.Handover;
import dev.belfry.events.listeners.ListenerLink;
import dev.belfry.events.report.EventReporter;
import dev.belfry.events.report.FailureRule;
import dev.belfry.support.Throwables;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gives each listener its turn in an emit that returns at once, and applies the error policy. */
final class ImmediateDispatch<P, L> {
  private final Delivery<P, L> delivery;
  private @Nullable List<Object> answers;
  private @Nullable Throwable failure;

  ImmediateDispatch(Delivery<P, L> delivery) {
    this.delivery = delivery;
  }

  /**
   * Takes over from the tuned path, on which one turn has ended in a throw.
   *
   * @param rest the links from that turn on
   * @param listener who had that turn, unless it was a fused one
   */
  Results<Object> recover(ListenerLink<L>[] rest, Object listener, Throwable thrown) {
    if (!(thrown instanceof Handover handover)) {
      fail(listener, thrown);
      return run(rest, 1);
    }
    add(delivery.answer(handover.answer()));
    Throwable cause = handover.getCause();
    if (cause != null) {
      fail(handover.listener(), cause);
    }
    return run(rest, handover.turnsTaken());
  }

  /** Runs the listeners from a turn on, and returns their answers. */
  Results<Object> run(ListenerLink<L>[] links, int from) {
    for (int at = from; at < links.length && !delivery.isStopped(); at++) {
      ListenerTurn<P, L> turn = new ListenerTurn<>(delivery, links[at], false);
      try {
        if (!turn.mustWait() || !turn.defer()) {
          add(delivery.answer(turn.invoke()));
        }
      } catch (Throwable thrown) {
        fail(turn.subscribed(), thrown);
      }
    }
    if (failure != null) {
      throw Throwables.rethrow(failure);
    }
    return EventValues.get().results(answers == null ? List.of() : answers);
  }

  private void add(@Nullable Object answer) {
    if (answer != null) {
      if (answers == null) {
        answers = new ArrayList<>(4);
      }
      answers.add(answer);
    }
  }

  private void fail(Object listener, Throwable thrown) {
    EventReporter reporter = delivery.reporter();
    FailureRule rule = reporter.bus().rule();
    if (rule.reachesTheEmitter(thrown)) {
      reporter.announce(delivery.failing(listener, thrown), thrown);
      failure = rule.collect(failure, thrown);
    } else {
      reporter.report(delivery.failing(listener, thrown), thrown, false);
    }
  }
}
