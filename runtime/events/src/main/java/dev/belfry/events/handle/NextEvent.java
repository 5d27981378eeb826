package dev.belfry.events.handle;

import dev.belfry.events.Event;
import dev.belfry.events.Subscription;
import dev.belfry.events.listeners.EventEntry;
import dev.belfry.support.Futures;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** The listener behind an emitter's {@code next}, which lives as long as its future is open. */
public final class NextEvent {
  private NextEvent() {}

  public static <T> CompletableFuture<T> of(
      BusHandle bus, List<EventEntry<?, ?>> events, Predicate<? super T> wanted) {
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
    Subscription subscription =
        bus.add(bus.entry(listener).onEnd(() -> next.cancel(false)).consumes(events));
    Futures.whenEnded(next, subscription::close);
    return next;
  }
}
