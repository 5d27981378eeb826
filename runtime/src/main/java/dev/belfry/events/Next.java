package dev.belfry.events;

import dev.belfry.checks.Futures;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** The listener behind {@link Emitter#next}, which lives as long as its future is open. */
final class Next {
  private Next() {}

  static <T> CompletableFuture<T> of(Bus bus, List<Route<?, ?>> routes) {
    CompletableFuture<T> next = new CompletableFuture<>();
    Consumer<Event<T>> listener = event -> next.complete(event.payload());
    Registration registration =
        new Registration(bus.hub, listener, false, null, ListenOptions.defaults(), false);
    registration.onEnd = () -> next.cancel(false);
    Subscription subscription = bus.own(bus.hub.listeners.addConsumer(routes, registration));
    Futures.whenEnded(next, subscription::close);
    return next;
  }
}
