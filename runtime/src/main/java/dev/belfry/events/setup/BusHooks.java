package dev.belfry.events.setup;

import dev.belfry.events.ContextHook;
import dev.belfry.events.ListenerObserver;
import dev.belfry.events.TraceHook;
import dev.belfry.events.TransactionHook;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** What a framework has given a bus, beside its context hook. */
public record BusHooks(
    @Nullable TraceHook trace,
    @Nullable ListenerObserver observer,
    @Nullable TransactionHook transactions) {
  /** Returns a hook that carries both the trace and another context, if there is any. */
  public @Nullable ContextHook with(@Nullable ContextHook other) {
    ContextHook own = trace;
    if (own == null || other == null) {
      return own == null ? other : own;
    }
    return () -> {
      UnaryOperator<Runnable> outer = other.capture();
      UnaryOperator<Runnable> inner = own.capture();
      return call -> outer.apply(inner.apply(call));
    };
  }
}
