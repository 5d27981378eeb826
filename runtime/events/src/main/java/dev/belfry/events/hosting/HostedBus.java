package dev.belfry.events.hosting;

import dev.belfry.events.Bus;
import dev.belfry.events.Event;
import dev.belfry.events.Schema;
import dev.belfry.events.Scope;
import dev.belfry.events.Subscription;
import dev.belfry.events.TransactionHook;
import dev.belfry.events.access.EmitFacts;
import dev.belfry.events.closing.BusClosing;
import dev.belfry.events.closing.ListenerClosing;
import dev.belfry.events.handle.BusHandle;
import dev.belfry.events.handle.EmitByName;
import dev.belfry.events.listeners.ListenerEntry;
import dev.belfry.events.listeners.ListenerRegistry;
import dev.belfry.events.listeners.Swap;
import dev.belfry.events.listeners.ViewScope;
import dev.belfry.events.names.NamePattern;
import dev.belfry.events.names.NameSyntax;
import dev.belfry.events.queue.Drain;
import dev.belfry.events.queue.QueueGroup;
import dev.belfry.spi.DispatchTable;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A bus, or a plugin's view of one, as a plugin host and the integrations use it. */
public final class HostedBus {
  private final BusHandle bus;
  private final ListenerRegistry registry;

  public HostedBus(Bus bus) {
    this.bus = BusAccess.get().handle(bus);
    this.registry = this.bus.registry();
  }

  /** Returns how long the bus lets queued events through when something closes. */
  public Duration closeTimeout() {
    return bus.settings().closeTimeout();
  }

  /** Emits an event by the name that its schema declares, whatever the bus's separators are. */
  public void emit(String declared, @Nullable Object[] args) {
    EmitByName.now(bus, spelt(declared), args);
  }

  /** Returns a declared name as it is written on this bus. */
  public String spelt(String declared) {
    NameSyntax syntax = bus.settings().customSyntax();
    return syntax == null ? declared : syntax.join(syntax.andStandard().name(declared));
  }

  /** Returns what stands for the queued task that this thread is running, if it is running one. */
  public static @Nullable Object taskHere() {
    return QueueGroup.taskHere();
  }

  /** Tells whether any listener waits for commits. */
  public boolean hasAListenerAfterCommit() {
    return registry.matching(null, NamePattern.ALL).stream()
        .flatMap(event -> Arrays.stream(event.inOrder()))
        .anyMatch(link -> link.listener().isAfterCommit());
  }

  /** For a sender: tells whether an emit that it hears was made in an open transaction. */
  public boolean isInTransaction(Event<?> event) {
    TransactionHook transactions = bus.settings().transactions();
    return transactions != null
        && (BusAccess.get().facts(event).isInTransaction() || transactions.afterCommit(() -> {}));
  }

  /** For a sender that hears an emit in a transaction: has an action run after its commit. */
  public void whenCommitted(Event<?> event, Runnable action) {
    EmitFacts<?> facts = BusAccess.get().facts(event);
    if (facts.isInTransaction()) {
      facts.whenCommitted(action);
    } else {
      Objects.requireNonNull(bus.settings().transactions()).afterCommit(action);
    }
  }

  /**
   * Holds the events of several plugins at once, and lets those that are queued through. Otherwise
   * a queue could wait for the first plugin's successor while the next still has events behind it.
   */
  public void holdTogether(List<HostedBus> plugins, Replacement replacement, Duration limit) {
    long deadline = Drain.deadline(limit);
    plugins.forEach(
        plugin -> new ListenerClosing(registry, plugin.view(), List.of()).leave(deadline));
    plugins.forEach(plugin -> registry.beginSwap(replacement.swap, plugin.view(), List.of()));
    awaitQueued(Duration.ofNanos(deadline - System.nanoTime()));
  }

  /** For a sender: has an action run once, if a listener fails on an emit or misses it. */
  public static void whenFailed(Event<?> event, Consumer<Throwable> action) {
    BusAccess.get().facts(event).whenFailed(action);
  }

  /** Says that the view is a plugin's. */
  public void belongsTo(String plugin) {
    registry.belongsTo(view(), plugin);
  }

  /**
   * Runs a change during which durable events are held for those of these plugins that have gone.
   */
  public void whileStarting(List<String> plugins, Runnable change) {
    registry.starting(plugins, true);
    try {
      change.run();
    } finally {
      registry.starting(plugins, false);
    }
  }

  /** Has the emits of stopped plugins' events wait for their successors, until it is closed. */
  public static final class Replacement implements AutoCloseable {
    private final Swap swap = new Swap();

    @Override
    public void close() {
      swap.end();
    }
  }

  /** Waits for what the bus has queued so far, and for what its listeners emit in turn. */
  public void awaitQueued(Duration limit) {
    BusClosing.awaitQueued(bus.parts().queues(), limit);
  }

  /**
   * Closes a plugin's view and the listeners in its scope, on the plugin's behalf.
   *
   * @param stop runs when they have heard their queued events, and must not throw
   */
  public void close(Scope owned, Duration limit, Runnable stop, @Nullable Replacement replacement) {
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
  public List<Schema> attached() {
    return registry.schemas(view()).stream().map(DispatchTable::describe).toList();
  }

  /** Returns those attached schemas that the view does not listen to, and are not the bus's own. */
  public List<Schema> brought() {
    return registry.broughtBy(view()).stream().map(DispatchTable::describe).toList();
  }

  /** Returns the bus's schemas of a name. */
  public List<Schema> schemas(String name) {
    return registry.schemasNamed(name).stream().map(DispatchTable::describe).toList();
  }

  /** Keeps some of the bus's schemas of a name there, until the view is closed. */
  public void hold(String name, Predicate<Schema> wanted) {
    registry.schemasNamed(name).stream()
        .filter(table -> wanted.test(table.describe()))
        .forEach(table -> registry.attach(table, view()));
  }

  /**
   * Forgets the kept events that have an argument of a loader's, unless their schema is its too.
   */
  public void forgetObjectsOf(ClassLoader loader) {
    bus.dispatcher().history().forgetObjectsOf(loader, bus.parts().queues().main());
  }

  private ViewScope view() {
    return Objects.requireNonNull(bus.view());
  }
}
