package dev.belfry.events.hosting;

import dev.belfry.events.Scope;
import dev.belfry.events.Subscription;
import dev.belfry.events.listeners.ListenerEntry;

/** The listeners of one object's {@code @On} methods. */
public record MethodListeners(Scope scope) implements SubscriptionGroup {
  /** Makes the listeners in a scope those of an object. */
  public static Subscription of(Object target, Scope scope) {
    SubscriptionGroup.listenersIn(scope)
        .forEach(listener -> listener.registry().setTarget(listener, target));
    return new MethodListeners(scope);
  }

  @Override
  public void close() {
    scope.close();
  }

  @Override
  public boolean isActive() {
    return SubscriptionGroup.listenersIn(scope).stream().anyMatch(ListenerEntry::isActive);
  }
}
