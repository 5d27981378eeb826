package dev.belfry.events;

import dev.belfry.spi.Link;
import org.jspecify.annotations.Nullable;

/** Ties a registration to one event. */
final class Binding<L> extends Link<L> implements Comparable<Binding<?>> {
  final Registration registration;

  /** The event, or null for the binding through which a pattern hears names not yet declared. */
  final @Nullable Route<?, ?> route;

  // Its neighbours in its roster.
  @Nullable Binding<?> previous;
  @Nullable Binding<?> next;

  /** Whether the binding has been taken out of its roster. Written under the hub's lock. */
  private volatile boolean removed;

  /** Makes a binding; with no typed listener, the registration's own listener hears the event. */
  Binding(Registration registration, @Nullable Route<?, ?> route, @Nullable L typed) {
    super(typed);
    this.registration = registration;
    this.route = route;
  }

  @Nullable L typed() {
    return listener();
  }

  boolean isRemoved() {
    return removed;
  }

  void remove() {
    removed = true;
    previous = null;
    next = null;
    empty();
  }

  @Override
  public int compareTo(Binding<?> other) {
    return Integer.compare(registration.options.order, other.registration.options.order);
  }
}
