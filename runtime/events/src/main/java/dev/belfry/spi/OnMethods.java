package dev.belfry.spi;

import dev.belfry.events.Subscription;
import dev.belfry.events.listeners.ListenerEntry;
import java.util.ArrayList;
import java.util.List;

/**
 * One subscription for the {@code @On} methods of an object, or for the objects of a wiring. It is
 * filled by one thread, before anyone else sees it.
 */
public final class OnMethods implements Subscription {
  private final List<Subscription> parts = new ArrayList<>();

  /** Makes an empty one. */
  public OnMethods() {}

  /** Adds a subscription, and returns it. */
  public <S extends Subscription> S add(S part) {
    parts.add(part);
    return part;
  }

  /**
   * Says whose methods the listeners call, so that {@code off(target)} removes them. Returns this.
   */
  public Subscription calling(Object target) {
    for (Subscription part : parts) {
      if (part instanceof ListenerEntry listener) {
        listener.registry().setTarget(listener, target);
      }
    }
    return this;
  }

  /** Returns what has been added, bar the groups that only repeat some of it. */
  public List<Subscription> parts() {
    // With no lambda, whose first use would add half to the time of a wired start.
    List<Subscription> own = new ArrayList<>();
    for (Subscription part : parts) {
      if (!(part instanceof Once)) {
        own.add(part);
      }
    }
    return own;
  }

  @Override
  public void close() {
    for (int i = parts.size() - 1; i >= 0; i--) {
      parts.get(i).close();
    }
  }

  /** Tells whether any of the methods still listens. */
  @Override
  public boolean isActive() {
    return parts().stream().anyMatch(Subscription::isActive);
  }
}
