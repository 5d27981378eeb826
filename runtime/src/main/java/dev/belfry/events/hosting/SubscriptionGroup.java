package dev.belfry.events.hosting;

import dev.belfry.events.Scope;
import dev.belfry.events.Subscription;
import dev.belfry.events.listeners.ListenerEntry;
import java.util.List;
import java.util.stream.Stream;

/** A subscription that stands for those in a scope. */
public interface SubscriptionGroup extends Subscription {
  Scope scope();

  /** Takes a subscription apart, as far as it is made of scopes and groups. */
  static Stream<Subscription> parts(Subscription whole) {
    if (whole instanceof SubscriptionGroup group) {
      return parts(group.scope());
    }
    return whole instanceof Scope scope
        ? BusAccess.get().members(scope).stream().flatMap(SubscriptionGroup::parts)
        : Stream.of(whole);
  }

  /** Returns the listeners among those parts. */
  static List<ListenerEntry> listenersIn(Scope scope) {
    return parts(scope)
        .filter(ListenerEntry.class::isInstance)
        .map(ListenerEntry.class::cast)
        .toList();
  }
}
