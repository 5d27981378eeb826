package dev.belfry.plugins;

import dev.belfry.events.Bus;
import dev.belfry.events.Schema;
import dev.belfry.events.Scope;
import dev.belfry.events.Subscription;
import dev.belfry.events.closing.BusClosing;
import dev.belfry.events.closing.ListenerClosing;
import dev.belfry.events.handle.BusHandle;
import dev.belfry.events.hosting.BusAccess;
import dev.belfry.events.hosting.SubscriptionGroup;
import dev.belfry.events.listeners.ListenerEntry;
import dev.belfry.events.listeners.ListenerRegistry;
import dev.belfry.events.listeners.Swap;
import dev.belfry.events.listeners.ViewScope;
import dev.belfry.events.queue.Drain;
import dev.belfry.spi.DispatchTable;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A host's bus, or a plugin's view of it, with what only a host may do to it. */
final class PluginBus {
  private final BusHandle bus;
  private final ListenerRegistry registry;

  PluginBus(Bus bus) {
    this.bus = BusAccess.get().handle(bus);
    this.registry = this.bus.registry();
  }

  /** Returns how long the bus lets queued events through when something closes. */
  Duration closeTimeout() {
    return bus.settings().closeTimeout();
  }

  /**
   * Holds the events of several plugins at once, and lets those that are queued through. Otherwise
   * a queue could wait for the first plugin's successor while the next still has events behind it.
   */
  void holdTogether(List<PluginBus> plugins, Replacement replacement, Duration limit) {
    long deadline = Drain.deadline(limit);
    plugins.forEach(
        plugin -> new ListenerClosing(registry, plugin.view(), List.of()).leave(deadline));
    plugins.forEach(plugin -> registry.beginSwap(replacement.swap, plugin.view(), List.of()));
    awaitQueued(Duration.ofNanos(deadline - System.nanoTime()));
  }

  /** Says that the view is a plugin's. */
  void belongsTo(String plugin) {
    registry.belongsTo(view(), plugin);
  }

  /**
   * Runs a change during which durable events are held for those of these plugins that have gone.
   */
  void whileStarting(List<String> plugins, Runnable change) {
    registry.starting(plugins, true);
    try {
      change.run();
    } finally {
      registry.starting(plugins, false);
    }
  }

  /** Has the emits of stopped plugins' events wait for their successors, until it is closed. */
  static final class Replacement implements AutoCloseable {
    private final Swap swap = new Swap();

    @Override
    public void close() {
      swap.end();
    }
  }

  /** Waits for what the bus has queued so far, and for what its listeners emit in turn. */
  void awaitQueued(Duration limit) {
    BusClosing.awaitQueued(bus.parts().queues(), limit);
  }

  /**
   * Closes a plugin's view and the listeners in its scope, on the plugin's behalf.
   *
   * @param stop runs when they have heard their queued events, and must not throw
   */
  void close(Scope owned, Duration limit, Runnable stop, @Nullable Replacement replacement) {
    long deadline = Drain.deadline(limit);
    List<Subscription> parts = SubscriptionGroup.parts(owned).toList();
    List<ListenerEntry> listeners =
        parts.stream()
            .filter(ListenerEntry.class::isInstance)
            .map(ListenerEntry.class::cast)
            .toList();
    // A subscription of the user's own making could stand for any listener.
    if (listeners.size() < parts.size()) {
      awaitQueued(limit);
    }
    bus.closeView(
        listeners,
        "its listener's plugin was stopped first",
        Duration.ofNanos(deadline - System.nanoTime()),
        stop,
        replacement == null ? null : replacement.swap);
  }

  /** Returns the schemas that have an emitter on the view. */
  List<Schema> attached() {
    return registry.schemas(view()).stream().map(DispatchTable::describe).toList();
  }

  /** Returns those attached schemas that the view does not listen to, and are not the bus's own. */
  List<Schema> brought() {
    return registry.broughtBy(view()).stream().map(DispatchTable::describe).toList();
  }

  /** Returns the bus's schemas of a name. */
  List<Schema> schemas(String name) {
    return registry.schemasNamed(name).stream().map(DispatchTable::describe).toList();
  }

  /** Keeps some of the bus's schemas of a name there, until the view is closed. */
  void hold(String name, Predicate<Schema> wanted) {
    registry.schemasNamed(name).stream()
        .filter(table -> wanted.test(table.describe()))
        .forEach(table -> registry.attach(table, view()));
  }

  /**
   * Forgets the kept events that have an argument of a loader's, unless their schema is its too.
   */
  void forgetObjectsOf(ClassLoader loader) {
    bus.dispatcher().history().forgetObjectsOf(loader, bus.parts().queues().main());
  }

  private ViewScope view() {
    return Objects.requireNonNull(bus.view());
  }
}
