package dev.belfry.events;

import dev.belfry.spi.DispatchTable;
import dev.belfry.spi.Link;
import dev.belfry.spi.Row;
import dev.belfry.spi.Slot;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One event on one bus: its row in the dispatch table, and the snapshot of its listeners. */
final class Route<P, L> extends Slot<P, L> {
  /**
   * Past this many listeners the snapshot is made by the next emit, not by each change. That keeps
   * adding and closing linear, and costs that emit no more than calling them does.
   */
  private static final int EAGER_LIMIT = 32;

  final Hub hub;
  final Row<P, L> row;
  final List<String> segments;

  /** The schema that declares the event, or null for an undeclared name on a lenient bus. */
  final @Nullable DispatchTable table;

  final Roster roster = new Roster();
  private volatile Binding<L> @Nullable [] snapshot;

  Route(Hub hub, Row<P, L> row, List<String> segments, @Nullable DispatchTable table) {
    this.hub = hub;
    this.row = row;
    this.segments = segments;
    this.table = table;
  }

  /** Brings the snapshot up to date with the roster. Needs the hub's lock. */
  void changed() {
    if (table != null && roster.size() <= EAGER_LIMIT) {
      refresh();
    } else {
      tune(null);
      snapshot = null;
    }
  }

  /** Returns the listeners in the order they are called. */
  Binding<L>[] listeners() {
    Binding<L>[] ready = snapshot;
    if (ready != null) {
      return ready;
    }
    synchronized (hub.lock) {
      ready = snapshot;
      return ready != null ? ready : refresh();
    }
  }

  private Binding<L>[] refresh() {
    List<Binding<?>> present =
        table != null ? roster.present() : hub.routes.patternsMatching(segments);
    // A binding in this route's roster holds either this route's listener type or none.
    @SuppressWarnings("unchecked")
    Binding<L>[] sorted = (Binding<L>[]) present.toArray(new Binding<?>[0]);
    if (sorted.length > 1) {
      Arrays.sort(sorted);
    }
    boolean plain = !hub.isClosed();
    for (Binding<L> binding : sorted) {
      plain &= binding.registration.isPlain();
    }
    snapshot = sorted;
    tune(plain ? sorted : null);
    return sorted;
  }

  /** Makes the binding of an object that implements the whole schema. */
  Binding<L> adapt(Registration registration, Object subscriber) {
    return new Binding<>(registration, this, row.adapt(subscriber));
  }

  /** Turns what a listener returned into its answer, or null if it gave none. */
  @Nullable Object answer(@Nullable Object returned) {
    if (row.has(Row.OPTIONAL) && returned instanceof Optional<?> optional) {
      return optional.orElse(null);
    }
    return isAnswer(returned) ? returned : null;
  }

  /** Checks the arguments of an emit by name, and makes its event. */
  Event<P> event(@Nullable Object[] args) {
    return new Event<>(this, row.payload(args));
  }

  @Override
  @SuppressWarnings("TypeParameterUnusedInFormals") // Inherited.
  public <A> @Nullable A emit(P payload) {
    return this.<A>collect(payload).firstOrNull();
  }

  @Override
  public <A> Results<A> collect(P payload) {
    return deliver(new Event<>(this, payload)).typed();
  }

  Results<Object> deliver(Event<P> event) {
    hub.checkOpen(row.name());
    Delivery<P, L> delivery = new Delivery<>(this, event);
    delivery.run(listeners(), 0);
    return delivery.finish();
  }

  @Override
  @SuppressWarnings("TypeParameterUnusedInFormals") // Inherited.
  public <A> @Nullable A recover(
      P payload, Link<L>[] links, int turn, L listener, Throwable failure) {
    Binding<L>[] bindings = (Binding<L>[]) links;
    Object subscribed = bindings[turn - 1].registration.listener();
    Delivery<P, L> delivery = new Delivery<>(this, new Event<>(this, payload));
    delivery.fail(subscribed != null ? subscribed : listener, failure);
    delivery.run(bindings, turn);
    return delivery.finish().<A>typed().firstOrNull();
  }
}
