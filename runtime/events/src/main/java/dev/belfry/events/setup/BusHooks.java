package dev.belfry.events.setup;

import dev.belfry.events.ContextHook;
import dev.belfry.events.ListenerObserver;
import dev.belfry.events.TraceHook;
import dev.belfry.events.TransactionHook;
import java.util.concurrent.Executor;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** What a framework has given a bus, beside its context hook. */
public record BusHooks(
    @Nullable TraceHook trace,
    @Nullable ListenerObserver observer,
    @Nullable TransactionHook transactions,
    @Nullable Executor listenerExecutor) {
  /** Returns a hook that carries both contexts, if there is any. The first is outermost. */
  public static @Nullable ContextHook both(
      @Nullable ContextHook first, @Nullable ContextHook second) {
    if (first == null || second == null) {
      return first == null ? second : first;
    }
    return () -> {
      UnaryOperator<Runnable> outer = first.capture();
      UnaryOperator<Runnable> inner = second.capture();
      return call -> outer.apply(inner.apply(call));
    };
  }
}
