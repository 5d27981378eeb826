package dev.belfry.events;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The general path: takes one event through its listeners, and applies the error policy. */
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
      Binding<L> binding = bindings[turn];
      Registration registration = binding.registration;
      L typed = binding.typed();
      Object listener = registration.listener();
      if (listener == null || binding.isRemoved() || (registration.once && !registration.end())) {
        continue;
      }
      try {
        if (typed != null) {
          add(route.answer(route.row.call(typed, event.payload())));
        } else {
          consumer(listener).accept(event);
        }
      } catch (Throwable thrown) {
        fail(listener, thrown);
      }
    }
  }

  // A listener that is not typed was subscribed as a consumer of the events it is bound to.
  @SuppressWarnings("unchecked")
  private Consumer<Event<P>> consumer(Object listener) {
    return (Consumer<Event<P>>) listener;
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
    Failures failures = route.hub.failures;
    if (thrown instanceof Error) {
      throw Failures.rethrow(failure == null ? thrown : Failures.combine(thrown, failure));
    }
    ListenerFailure report = new ListenerFailure(event.name(), listener, thrown);
    if (failures.policy == ErrorPolicy.REPORT) {
      failures.report(report);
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
    return Results.of(answers == null ? List.of() : answers);
  }
}
