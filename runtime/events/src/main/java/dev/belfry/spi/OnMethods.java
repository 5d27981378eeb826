package dev.belfry.spi;

import dev.belfry.events.Subscription;
import dev.belfry.events.listeners.ListenerEntry;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One subscription for the {@code @On} methods of an object, or for the objects of a wiring. It is
 * filled by one thread, before anyone else sees it.
 */
public final class OnMethods implements Subscription {
  private final List<Subscription> parts = new ArrayList<>();

  /** The methods that are not to be subscribed, where several registrars serve one object. */
  private @Nullable Set<String> taken;

  /** Makes an empty one. */
  public OnMethods() {}

  void leaveOut(List<String> methods) {
    taken = taken != null ? taken : new HashSet<>();
    taken.addAll(methods);
  }

  /** Tells whether a method is yet to be subscribed, and notes that it now is. */
  public boolean takes(String method) {
    return taken == null || taken.add(method);
  }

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
