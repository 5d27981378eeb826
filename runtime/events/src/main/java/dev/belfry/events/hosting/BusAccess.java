package dev.belfry.events.hosting;

import dev.belfry.events.Bus;
import dev.belfry.events.Event;
import dev.belfry.events.Relay;
import dev.belfry.events.Scope;
import dev.belfry.events.Subscription;
import dev.belfry.events.access.EmitFacts;
import dev.belfry.events.dispatch.Progress;
import dev.belfry.events.handle.BusHandle;
import dev.belfry.events.listeners.EventEntry;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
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

  public abstract BusHandle handle(Relay relay);

  public abstract EventEntry<?, ?> event(Relay relay, String name);

  public abstract CompletableFuture<Relay.Attempt> attempt(
      Relay relay, Progress<?> progress, @Nullable Object[] args);

  public abstract EmitFacts<?> facts(Event<?> event);

  /** Returns the subscriptions in a scope. */
  public abstract List<Subscription> members(Scope scope);
}
