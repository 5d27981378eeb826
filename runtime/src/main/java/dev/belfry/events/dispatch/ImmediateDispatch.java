package dev.belfry.events.dispatch;

import dev.belfry.checks.Throwables;
import dev.belfry.events.Results;
import dev.belfry.events.access.EventValues;
import dev.belfry.events.listeners.ListenerLink;
import dev.belfry.events.report.EventReporter;
import dev.belfry.events.report.FailureRule;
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

  /** Runs the listeners from a turn on, and returns their answers. */
  Results<Object> run(ListenerLink<L>[] links, int from) {
    for (int at = from; at < links.length && !delivery.isStopped(); at++) {
      ListenerTurn<P, L> turn = new ListenerTurn<>(delivery, links[at], false);
      try {
        if (!turn.mustWait() || !turn.defer()) {
          add(turn.answer(turn.invoke()));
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

  void fail(Object listener, Throwable thrown) {
    EventReporter reporter = delivery.reporter();
    FailureRule rule = reporter.bus().rule();
    if (rule.reachesTheEmitter(thrown)) {
      reporter.announce(listener, thrown);
      failure = rule.collect(failure, thrown);
    } else {
      reporter.report(listener, thrown, false);
    }
  }
}
