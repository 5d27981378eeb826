package dev.belfry.spi;

import dev.belfry.events.Scope;
import dev.belfry.events.Subscription;
import dev.belfry.events.hosting.MethodListeners;

/** Ties the listeners of an object's {@code @On} methods to that object. */
public final class OnMethods {
  private OnMethods() {}

  /** Returns one subscription for the listeners in a scope, which {@code off(target)} removes. */
  public static Subscription of(Object target, Scope listeners) {
    return MethodListeners.of(target, listeners);
  }
}
