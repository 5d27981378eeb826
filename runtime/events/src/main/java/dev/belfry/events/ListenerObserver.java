package dev.belfry.events;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Is told when each listener is called and when it returns, for timers and spans. A bus that has
 * one gives up its fastest path. {@code belfry-micrometer} has one.
 *
 * <pre>{@code
 * Bus.builder().observer((event, listener) -> {
 *   long start = System.nanoTime();
 *   return failure -> log(event, listener, System.nanoTime() - start);
 * })
 * }</pre>
 */
@FunctionalInterface
public interface ListenerObserver {
  /**
   * Runs on the listener's thread, just before it. The result is called there just after it, with
   * what it threw or null. What either throws is reported, and the listener is called all the same.
   *
   * @param event the event's name, or {@code *} if no schema declares it
   * @param listener its durable name, or else its {@code @On} method, or else its class
   */
  Consumer<@Nullable Throwable> calling(String event, String listener);
}
