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

  /** Whether the user has taken this event from a listener that still hears others. */
  private volatile boolean withdrawn;

  /** Makes a binding; with no typed listener, the registration's own listener hears the event. */
  Binding(Registration registration, @Nullable Route<?, ?> route, @Nullable L typed) {
    this.typed = typed;
    this.registration = registration;
    this.route = route;
  }

  /**
   * For the tuned path, which asks once in each emit: returns the typed listener, or null if it has
   * been removed. If it was still owed that emit, the drop is reported here.
   */
  @Override
  public @Nullable L get() {
    L listener = typed;
    if (listener == null && route != null) {
      route.passOver(this);
    }
    return listener;
  }

  /** Returns the typed listener, or null if there is none or it has been removed. */
  @Nullable L typed() {
    return typed;
  }

  void withdraw() {
    withdrawn = true;
  }

  boolean isWithdrawn() {
    return withdrawn;
  }

  void remove() {
    previous = null;
    next = null;
    typed = null;
  }

  @Override
  public int compareTo(Binding<?> other) {
    return Integer.compare(registration.options.order, other.registration.options.order);
  }
}
