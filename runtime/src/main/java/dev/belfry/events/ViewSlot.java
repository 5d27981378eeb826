package dev.belfry.events;

import dev.belfry.spi.Row;
import dev.belfry.spi.Slot;
import dev.belfry.spi.Snapshot;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * An event's slot where it matters which {@link Bus} an emit came through: one with its own say on
 * copies, or a view whose events are kept. It is never tuned.
 */
final class ViewSlot<P, L> extends Slot<P, L> {
  private final Route<P, L> route;
  private final Bus through;

  private ViewSlot(Route<P, L> route, Bus through) {
    this.route = route;
    this.through = through;
  }

  /** Typed as a {@code Slot}, so that verifying the caller does not load this class. */
  static <P, L> Slot<P, L> of(Route<P, L> route, Bus through) {
    return new ViewSlot<>(route, through);
  }

  @Override
  @SuppressWarnings("TypeParameterUnusedInFormals") // Inherited.
  public <A> @Nullable A emit(P payload) {
    return route.send(route.event(payload, through)).<A>typed().firstOrNull();
  }

  @Override
  public <A> Results<A> collect(P payload) {
    return route.deliver(route.event(payload, through)).typed();
  }

  @Override
  public <A> CompletableFuture<Results<A>> collectLater(P payload) {
    return route.deliverLater(route.event(payload, through));
  }

  @Override
  public <R> CompletableFuture<R> enqueue(P payload) {
    return route.queue(route.event(payload, through), route.row.has(Row.ANSWERS));
  }

  @Override
  @SuppressWarnings("TypeParameterUnusedInFormals") // Inherited.
  public <A> @Nullable A recover(
      P payload, Snapshot<L> listeners, int turn, L listener, Throwable failure) {
    return route.recover(payload, listeners, turn, listener, failure);
  }
}
