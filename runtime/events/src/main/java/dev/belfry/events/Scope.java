package dev.belfry.events;

import dev.belfry.events.hosting.BusAccess;
import dev.belfry.support.Require;
import dev.belfry.support.Throwables;
import java.util.ArrayList;
import java.util.List;

/**
 * A group of subscriptions, from any emitters, that are closed together.
 *
 * <pre>{@code
 * try (Scope scope = Scope.create()) {
 *   scope.add(orders.on().placed(view::show));
 *   scope.add(users.on().renamed(view::rename));
 *   ...
 * }
 * }</pre>
 */
public final class Scope implements Subscription {
  private final List<Subscription> members = new ArrayList<>();
  private int pruneAt = 16;
  private volatile boolean closed;

  static {
    BusAccess.install(new BusAccessProvider());
  }

  private Scope() {}

  /** Makes a scope that holds these subscriptions, if any. */
  public static Scope create(Subscription... subscriptions) {
    Scope scope = new Scope();
    for (Subscription subscription : Require.present(subscriptions, "array of subscriptions")) {
      scope.add(subscription);
    }
    return scope;
  }

  /** Adds a subscription and returns it. If the scope is closed, so is the subscription. */
  public <S extends Subscription> S add(S subscription) {
    Require.present(subscription, "subscription");
    synchronized (members) {
      if (!closed) {
        // A long-lived scope would otherwise keep every once that has fired.
        if (members.size() >= pruneAt) {
          members.removeIf(member -> !member.isActive());
          pruneAt = Math.max(16, members.size() * 2);
        }
        members.add(subscription);
        return subscription;
      }
    }
    subscription.close();
    return subscription;
  }

  List<Subscription> members() {
    synchronized (members) {
      return List.copyOf(members);
    }
  }

  /**
   * Closes every subscription, the newest first, even if one of them throws. The first such
   * exception is thrown at the end, with the others suppressed.
   */
  @Override
  public void close() {
    List<Subscription> closing;
    synchronized (members) {
      closed = true;
      closing = new ArrayList<>(members);
      members.clear();
    }
    Throwable failure = null;
    for (int i = closing.size() - 1; i >= 0; i--) {
      try {
        closing.get(i).close();
      } catch (RuntimeException e) {
        failure = Throwables.combine(failure, e);
      }
    }
    if (failure != null) {
      throw Throwables.rethrow(failure);
    }
  }

  /** Tells whether the scope is still open. */
  @Override
  public boolean isActive() {
    return !closed;
  }
}
