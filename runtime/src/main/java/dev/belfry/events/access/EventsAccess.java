package dev.belfry.events.access;

import dev.belfry.events.Bus;
import dev.belfry.events.Schema;
import dev.belfry.events.Scope;
import dev.belfry.events.Subscription;
import dev.belfry.spi.Row;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What the rest of the runtime may do to a bus, and a user may not. */
public abstract class EventsAccess {
  private static volatile @Nullable EventsAccess instance;

  /** For the one implementation. */
  protected EventsAccess() {}

  /** Takes the implementation. {@link Scope} offers it, because a plain bus never loads that. */
  public static void install(EventsAccess implementation) {
    instance = implementation;
  }

  /** Returns the implementation. */
  public static EventsAccess get() {
    if (instance == null) {
      Scope.create().close();
    }
    return Objects.requireNonNull(instance);
  }

  /** Makes the listeners in a scope those of an object, and returns one subscription for them. */
  public abstract Subscription subscribedFor(Object target, Scope listeners);

  /** Returns how long the bus lets queued events through when something closes. */
  public abstract Duration closeTimeout(Bus bus);

  /** Waits for what the bus has queued so far, and for what its listeners emit in turn. */
  public abstract void awaitQueued(Bus bus, Duration limit);

  /**
   * Closes a plugin's view and the listeners in its scope, on the plugin's behalf.
   *
   * @param stop runs when they have heard their queued events, and must not throw
   */
  public abstract void close(Bus view, Scope owned, Duration limit, Runnable stop);

  /** Returns the schemas that have an emitter on a view. */
  public abstract List<Schema> attached(Bus view);

  /** Returns those attached schemas that the view does not listen to, and are not the bus's own. */
  public abstract List<Schema> brought(Bus view);

  /** Keeps some of the schemas that are on the bus there, until the view is closed. */
  public abstract void hold(Bus view, Predicate<Schema> wanted);

  /**
   * Forgets the kept events that have an argument of a loader's, unless their schema is its too.
   */
  public abstract void forgetObjectsOf(ClassLoader loader, Bus bus);

  /** Emits an event, of which the history keeps another payload than its listeners hear. */
  public abstract <P> void emit(Bus bus, Row<P, ?> row, P payload, P kept);
}
