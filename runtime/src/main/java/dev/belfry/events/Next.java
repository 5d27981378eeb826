package dev.belfry.events;

import dev.belfry.checks.Futures;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** The listener behind {@link Emitter#next}, which lives as long as its future is open. */
final class Next {
  private Next() {}

  static <T> CompletableFuture<T> of(
      Bus bus, List<Route<?, ?>> routes, Predicate<? super T> wanted) {
    CompletableFuture<T> next = new CompletableFuture<>();
    Consumer<Event<T>> listener =
        event -> {
          try {
            if (wanted.test(event.payload())) {
              next.complete(event.payload());
            }
          } catch (RuntimeException failure) {
            next.completeExceptionally(failure);
          }
        };
    Registration registration =
        new Registration(bus, listener, false, null, ListenOptions.defaults(), false);
    registration.onEnd = () -> next.cancel(false);
    Subscription subscription = bus.hub.listeners.addConsumer(routes, registration);
    Futures.whenEnded(next, subscription::close);
    return next;
  }
}
