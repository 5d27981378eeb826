package dev.belfry.events;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Ties a registration to one event. */
final class Binding<L> implements Supplier<@Nullable L>, Comparable<Binding<?>> {
  final Registration registration;

  /** The event, or null for the binding through which a pattern hears names not yet declared. */
  final @Nullable Route<?, ?> route;

  private volatile @Nullable L typed;

  // Its neighbours in its roster.
  @Nullable Binding<?> previous;
  @Nullable Binding<?> next;

  /** Whether the binding has been taken out of its roster. Written under the hub's lock. */
  private volatile boolean removed;

  /** Makes a binding; with no typed listener, the registration's own listener hears the event. */
  Binding(Registration registration, @Nullable Route<?, ?> route, @Nullable L typed) {
    this.typed = typed;
    this.registration = registration;
    this.route = route;
  }

  /** Returns the typed listener, or null if there is none or it has been removed. */
  @Override
  public @Nullable L get() {
    return typed;
  }

  boolean isRemoved() {
    return removed;
  }

  void remove() {
    removed = true;
    previous = null;
    next = null;
    typed = null;
  }

  @Override
  public int compareTo(Binding<?> other) {
    return Integer.compare(registration.options.order, other.registration.options.order);
  }
}
