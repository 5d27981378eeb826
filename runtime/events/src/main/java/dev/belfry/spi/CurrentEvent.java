package dev.belfry.spi;

import dev.belfry.events.Event;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Lets a framework's proxy around an {@code @On} method know which event the call is for. */
public final class CurrentEvent {
  private static final ThreadLocal<@Nullable Event<?>> CURRENT = new ThreadLocal<>();

  private CurrentEvent() {}

  /** Returns a listener that makes each event known while it calls another. */
  public static <P> Consumer<Event<P>> knownTo(Consumer<Event<P>> listener) {
    return event -> {
      Event<?> outer = swap(event);
      try {
        listener.accept(event);
      } finally {
        swap(outer);
      }
    };
  }

  /** Sets this thread's event, and returns the one that it had. */
  public static @Nullable Event<?> swap(@Nullable Event<?> event) {
    Event<?> before = CURRENT.get();
    CURRENT.set(event);
    return before;
  }
}
