package dev.belfry.spi;

import dev.belfry.events.Scope;
import dev.belfry.events.Subscription;
import java.util.concurrent.atomic.AtomicBoolean;

/** The subscriptions of one {@code @On(once = true)} method that hears several events. */
public final class Once implements Subscription {
  private final Scope scope = Scope.create();
  private final AtomicBoolean claimed = new AtomicBoolean();

  /** Makes an empty group. */
  public Once() {}

  /** Adds the subscription to one of the events. */
  public void add(Subscription subscription) {
    scope.add(subscription);
  }

  /** Closes the group, and tells whether this is the first event, which is the one to hear. */
  public boolean claim() {
    scope.close();
    return claimed.compareAndSet(false, true);
  }

  @Override
  public void close() {
    scope.close();
  }

  @Override
  public boolean isActive() {
    return scope.isActive();
  }
}
