package dev.belfry.events;

import dev.belfry.support.Require;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Carries what a thread knows, such as a trace or a logging context, from an emit to listeners that
 * run on other threads.
 *
 * <pre>{@code
 * Bus.builder().context(ContextHook.of(   // SLF4J, where an empty context may be null
 *     MDC::getCopyOfContextMap, map -> MDC.setContextMap(map == null ? Map.of() : map)))
 * Bus.builder().context(() -> Context.current()::wrap)   // OpenTelemetry
 * }</pre>
 */
@FunctionalInterface
public interface ContextHook {
  /**
   * Runs on the emitting thread. The result is given each listener's call, and returns a task that
   * makes that call, on the same thread, inside the captured context.
   */
  UnaryOperator<Runnable> capture();

  /**
   * Makes a hook for a thread-local value. The listener's thread gets its own value back after, so
   * the setter must take whatever the getter gives, null included.
   */
  static <T extends @Nullable Object> ContextHook of(Supplier<T> get, Consumer<T> set) {
    Require.present(get, "getter");
    Require.present(set, "setter");
    return () -> {
      T captured = get.get();
      return call ->
          () -> {
            T own = get.get();
            set.accept(captured);
            try {
              call.run();
            } finally {
              set.accept(own);
            }
          };
    };
  }
}
