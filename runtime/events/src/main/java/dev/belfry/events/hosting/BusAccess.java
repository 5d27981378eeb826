package dev.belfry.events.hosting;

import dev.belfry.events.Bus;
import dev.belfry.events.Scope;
import dev.belfry.events.Subscription;
import dev.belfry.events.handle.BusHandle;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Looks behind the public classes. */
public abstract class BusAccess {
  private static volatile @Nullable BusAccess instance;

  protected BusAccess() {}

  /**
   * Takes the one implementation. {@link Scope} offers it, because a plain bus never loads that.
   */
  public static void install(BusAccess implementation) {
    instance = implementation;
  }

  public static BusAccess get() {
    if (instance == null) {
      Scope.create().close();
    }
    return Objects.requireNonNull(instance);
  }

  public abstract BusHandle handle(Bus bus);

  /** Returns the subscriptions in a scope. */
  public abstract List<Subscription> members(Scope scope);
}
