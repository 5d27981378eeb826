package dev.belfry.events;

import dev.belfry.checks.Require;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Emits one name, or several, with arguments that only the dispatch table can check. */
final class EmitByName {
  private EmitByName() {}

  static Results<Object> now(Bus bus, String names, @Nullable Object[] args) {
    Route<?, ?> route = bus.hub.routes.exact(checked(names, args));
    return route != null
        ? route.sendArguments(args, bus)
        : sendEach(bus.hub, events(bus, names, args));
  }

  static CompletableFuture<Results<Object>> queued(Bus bus, String names, @Nullable Object[] args) {
    return events(bus, checked(names, args), args).stream()
        .map(event -> queue(event))
        .reduce((first, second) -> first.thenCombine(second, EmitByName::join))
        .orElseThrow();
  }

  private static String checked(String names, @Nullable Object[] args) {
    Require.present(args, "array of arguments (write (Object) null for one null argument)");
    return Require.present(names, "name");
  }

  private static List<Event<?>> events(Bus bus, String names, @Nullable Object[] args) {
    List<Event<?>> events = new ArrayList<>();
    for (List<String> segments : bus.hub.settings.syntax().names(names)) {
      events.add(bus.hub.routes.named(segments).eventOf(args, bus));
    }
    return events;
  }

  private static <P> Results<Object> send(Event<P> event) {
    return event.route.send(event);
  }

  private static <P> CompletableFuture<Results<Object>> queue(Event<P> event) {
    return event.route.queue(event, true);
  }

  private static Results<Object> sendEach(Hub hub, List<Event<?>> events) {
    Results<Object> all = Results.DROPPED;
    Throwable failure = null;
    for (Event<?> event : events) {
      try {
        all = join(all, send(event));
      } catch (Throwable thrown) {
        if (thrown instanceof Error || hub.failures().policy == ErrorPolicy.FAIL_FAST) {
          throw Failures.rethrow(failure == null ? thrown : Failures.combine(thrown, failure));
        }
        failure = Failures.combine(failure, thrown);
      }
    }
    if (failure != null) {
      throw Failures.rethrow(failure);
    }
    return all;
  }

  private static Results<Object> join(Results<Object> first, Results<Object> second) {
    return first.dropped()
        ? second
        : Results.of(Stream.concat(first.stream(), second.stream()).toList());
  }
}
