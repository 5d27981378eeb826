package dev.belfry.events;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The general path of an emit that returns at once: runs the listeners, then the error policy. */
final class Delivery<P, L> {
  private final Route<P, L> route;
  private final Event<P> event;
  private @Nullable List<Object> answers;
  private @Nullable Throwable failure;

  Delivery(Route<P, L> route, Event<P> event) {
    this.route = route;
    this.event = event;
  }

  void run(Binding<L>[] bindings, int from) {
    for (int turn = from; turn < bindings.length && !event.isStopped(); turn++) {
      Call<P, L> call = new Call<>(route, bindings[turn], event);
      try {
        if (!call.mustWait() || !call.defer()) {
          add(route.answer(call.invoke()));
        }
      } catch (Throwable thrown) {
        fail(call.listener(), thrown);
      }
    }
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
    ListenerFailure report = route.failure(listener, thrown);
    if (thrown instanceof Error) {
      throw Failures.rethrow(failure == null ? thrown : Failures.combine(thrown, failure));
    }
    Failures failures = route.hub.failures();
    if (failures.policy == ErrorPolicy.REPORT) {
      failures.report(report, false);
      return;
    }
    failures.announce(report);
    if (failures.policy == ErrorPolicy.FAIL_FAST) {
      throw Failures.rethrow(thrown);
    }
    failure = Failures.combine(failure, thrown);
  }

  Results<Object> finish() {
    if (failure != null) {
      throw Failures.rethrow(failure);
    }
    return answers == null ? Results.NONE : Results.of(answers);
  }
}
