package dev.belfry.events;

import dev.belfry.spi.Row;
import dev.belfry.spi.Slot;
import dev.belfry.spi.Snapshot;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * An event's slot as {@link Bus#withCopies} sees it: never tuned, and with its own say on copies.
 */
final class CopyingSlot<P, L> extends Slot<P, L> {
  private final Route<P, L> route;
  private final boolean copies;

  private CopyingSlot(Route<P, L> route, boolean copies) {
    this.route = route;
    this.copies = copies;
  }

  /** Typed as a {@code Slot}, so that verifying the caller does not load this class. */
  static <P, L> Slot<P, L> of(Route<P, L> route, boolean copies) {
    return new CopyingSlot<>(route, copies);
  }

  @Override
  @SuppressWarnings("TypeParameterUnusedInFormals") // Inherited.
  public <A> @Nullable A emit(P payload) {
    return route.send(route.event(payload, copies)).<A>typed().firstOrNull();
  }

  @Override
  public <A> Results<A> collect(P payload) {
    return route.deliver(route.event(payload, copies)).typed();
  }

  @Override
  public <A> CompletableFuture<Results<A>> collectLater(P payload) {
    return route.deliverLater(route.event(payload, copies));
  }

  @Override
  public <R> CompletableFuture<R> enqueue(P payload) {
    return route.queue(route.event(payload, copies), route.row.has(Row.ANSWERS));
  }

  @Override
  @SuppressWarnings("TypeParameterUnusedInFormals") // Inherited.
  public <A> @Nullable A recover(
      P payload, Snapshot<L> listeners, int turn, L listener, Throwable failure) {
    return route.recover(payload, listeners, turn, listener, failure);
  }
}
