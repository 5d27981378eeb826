package dev.belfry.spi;

import dev.belfry.events.Subscription;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;

/** The subscriptions of one {@code @On(once = true)} method that hears several events. */
public final class Once implements Subscription {
  private final List<Subscription> members = new CopyOnWriteArrayList<>();
  private volatile boolean closed;
  private final AtomicBoolean claimed = new AtomicBoolean();

  /** Makes an empty group. */
  public Once() {}

  /** Adds the subscription to one of the events. */
  public void add(Subscription subscription) {
    members.add(subscription);
    if (closed) {
      subscription.close();
    }
  }

  /** Closes the group, and tells whether this is the first event, which is the one to hear. */
  public boolean claim() {
    close();
    return claimed.compareAndSet(false, true);
  }

  @Override
  public void close() {
    closed = true;
    members.forEach(Subscription::close);
  }

  @Override
  public boolean isActive() {
    return !closed;
  }
}
