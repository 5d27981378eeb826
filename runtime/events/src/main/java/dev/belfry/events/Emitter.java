package dev.belfry.events;

import dev.belfry.events.access.EventValues;
import dev.belfry.events.handle.EventFeed;
import dev.belfry.events.handle.EventSelection;
import dev.belfry.events.handle.NextEvent;
import dev.belfry.events.listeners.EventEntry;
import dev.belfry.events.listeners.ListenerEntry;
import dev.belfry.events.names.NamePattern;
import dev.belfry.events.report.BusReporter;
import dev.belfry.spi.DispatchTable;
import dev.belfry.spi.Row;
import dev.belfry.spi.Slot;
import dev.belfry.support.Require;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What every generated emitter offers beside its typed views: its schema's events by pattern and by
 * payload type.
 *
 * <pre>{@code
 * orders.on("order.item.*", event -> log(event.name(), event.payload()));
 * orders.on(Placed.class, event -> ship(event.payload().order()));
 * }</pre>
 *
 * <p>A pattern with an alternative that matches none of the schema's events throws {@link
 * UnknownEventException}, since it could never be heard.
 *
 * @param <P> the sealed interface of the schema's payloads
 */
public abstract class Emitter<P> {
  private final Bus bus;
  private final DispatchTable table;

  /**
   * For generated code: attaches a schema to a bus.
   *
   * @throws IllegalArgumentException if another schema on the bus declares one of its names
   */
  protected Emitter(Bus bus, DispatchTable table) {
    this.bus = bus;
    this.table = table;
    bus.handle.registry().attach(table, bus.handle.view());
  }

  /** For generated code: gives a schema a bus of its own. */
  @SuppressWarnings("this-escape") // Nobody else has that bus yet.
  protected Emitter(DispatchTable table) {
    this.table = table;
    this.bus = new Bus(table, this);
  }

  /** For generated code: returns the bus's emitter of a class, or null if it has none yet. */
  protected static <E extends Emitter<?>> @Nullable E existing(Bus bus, Class<E> type) {
    return type.cast(Require.present(bus, "bus").emitter(type));
  }

  /** For generated code: makes an emitter its bus's own, unless another thread's came first. */
  protected static <E extends Emitter<?>> E adopt(Class<E> type, E emitter) {
    Emitter<?> first = emitter.bus().adopt(emitter);
    BusReporter reporter = emitter.bus().handle.parts().reporterIfMade();
    if (first == null && reporter != null && !reporter.schemas().isEmpty()) {
      reporter.schemas().announce(emitter.schema());
    }
    return first == null ? emitter : type.cast(first);
  }

  /** For generated code: returns the slot of one of the schema's events. */
  protected final <T extends P, L> Slot<T, L> slot(Row<T, L> row) {
    return bus.handle.slot(table, row);
  }

  /** For generated code: adds a typed listener. */
  protected final <L> Subscription listen(
      Row<? extends P, L> row, ListenOptions options, boolean once, L listener) {
    return bus.handle.add(bus.entry(listener, options, once).hears(event(row), listener));
  }

  /** For generated code: adds an object that implements the schema. */
  protected final Subscription listenToAll(ListenOptions options, Object subscriber) {
    ListenerEntry entry = bus.entry(subscriber, options, false);
    for (Row<?, ?> row : table.rows()) {
      adapt(entry, event(row), subscriber);
    }
    return bus.handle.add(entry);
  }

  private <T, L> EventEntry<T, L> event(Row<T, L> row) {
    return bus.handle.registry().event(table, row);
  }

  private static <L> void adapt(ListenerEntry entry, EventEntry<?, L> event, Object subscriber) {
    entry.hears(event, event.row().adapt(subscriber));
  }

  /** Returns the bus that carries this emitter's events. */
  public final Bus bus() {
    return bus;
  }

  /** Describes the schema: its name, its version and each of its events. */
  public final Schema schema() {
    return table.describe();
  }

  /**
   * Listens to the events that match a pattern.
   *
   * @throws UnknownEventException if an alternative of the pattern matches no event of the schema
   * @throws IllegalStateException if the bus, or the view that this emitter is on, is closed
   */
  public final Subscription on(String pattern, Consumer<? super Event<P>> listener) {
    return on(pattern, ListenOptions.defaults(), listener);
  }

  /**
   * Like {@link #on(String, Consumer)}, with options.
   *
   * @throws UnknownEventException if an alternative of the pattern matches no event of the schema
   * @throws IllegalStateException if the bus, or the view that this emitter is on, is closed
   */
  public final Subscription on(
      String pattern, ListenOptions options, Consumer<? super Event<P>> listener) {
    return selection().listen(pattern, bus.entry(listener, options, false));
  }

  /**
   * Listens to the events whose payload is of a type.
   *
   * @throws UnknownEventException if no event of the schema has such a payload
   * @throws IllegalStateException if the bus, or the view that this emitter is on, is closed
   */
  public final <T extends P> Subscription on(Class<T> type, Consumer<? super Event<T>> listener) {
    return on(type, ListenOptions.defaults(), listener);
  }

  /**
   * Like {@link #on(Class, Consumer)}, with options.
   *
   * @throws UnknownEventException if no event of the schema has such a payload
   * @throws IllegalStateException if the bus, or the view that this emitter is on, is closed
   */
  public final <T extends P> Subscription on(
      Class<T> type, ListenOptions options, Consumer<? super Event<T>> listener) {
    return bus.handle.add(bus.entry(listener, options, false).consumes(carrying(type)));
  }

  /**
   * Listens to the next event that matches a pattern, and no more.
   *
   * @throws UnknownEventException if an alternative of the pattern matches no event of the schema
   * @throws IllegalStateException if the bus, or the view that this emitter is on, is closed
   */
  public final Subscription once(String pattern, Consumer<? super Event<P>> listener) {
    return once(pattern, ListenOptions.defaults(), listener);
  }

  /**
   * Like {@link #once(String, Consumer)}, with options.
   *
   * @throws UnknownEventException if an alternative of the pattern matches no event of the schema
   * @throws IllegalStateException if the bus, or the view that this emitter is on, is closed
   */
  public final Subscription once(
      String pattern, ListenOptions options, Consumer<? super Event<P>> listener) {
    return selection().listen(pattern, bus.entry(listener, options, true));
  }

  /**
   * Listens to the next event whose payload is of a type, and no more.
   *
   * @throws UnknownEventException if no event of the schema has such a payload
   * @throws IllegalStateException if the bus, or the view that this emitter is on, is closed
   */
  public final <T extends P> Subscription once(Class<T> type, Consumer<? super Event<T>> listener) {
    return once(type, ListenOptions.defaults(), listener);
  }

  /**
   * Like {@link #once(Class, Consumer)}, with options.
   *
   * @throws UnknownEventException if no event of the schema has such a payload
   * @throws IllegalStateException if the bus, or the view that this emitter is on, is closed
   */
  public final <T extends P> Subscription once(
      Class<T> type, ListenOptions options, Consumer<? super Event<T>> listener) {
    return bus.handle.add(bus.entry(listener, options, true).consumes(carrying(type)));
  }

  /**
   * Returns the future of the next payload of a type. Cancelling it removes its listener, and it is
   * cancelled if that listener is removed or the bus is closed.
   *
   * @throws UnknownEventException if no event of the schema has such a payload
   * @throws IllegalStateException if the bus, or the view that this emitter is on, is closed
   */
  public final <T extends P> CompletableFuture<T> next(Class<T> type) {
    return next(type, payload -> true);
  }

  /**
   * Like {@link #next(Class)}, for the next payload that passes a test. If the test throws, the
   * future fails with that.
   *
   * <pre>{@code
   * CompletableFuture<Shipped> mine = orders.next(Shipped.class, shipped -> shipped.id().equals(id));
   * }</pre>
   *
   * @throws UnknownEventException if no event of the schema has such a payload
   * @throws IllegalStateException if the bus, or the view that this emitter is on, is closed
   */
  public final <T extends P> CompletableFuture<T> next(Class<T> type, Predicate<? super T> wanted) {
    return NextEvent.of(bus.handle, carrying(type), Require.present(wanted, "predicate"));
  }

  /**
   * Returns the events that match a pattern as a stream with demand. Each subscriber hears those
   * emitted after it subscribed, through a {@linkplain Bus.Builder#queue bounded queue} of its own,
   * until the bus is closed.
   *
   * @throws UnknownEventException if an alternative of the pattern matches no event of the schema
   */
  public final Flow.Publisher<Event<P>> publisher(String pattern) {
    NamePattern parsed = selection().pattern(pattern);
    return subscriber -> EventFeed.<P>start(bus.handle, table, parsed, subscriber);
  }

  /**
   * Returns the kept events that match a pattern, oldest first. See {@link Bus.Builder#history}.
   *
   * @throws UnknownEventException if an alternative of the pattern matches no event of the schema
   */
  @SuppressWarnings("unchecked") // Every event of this schema has a payload that is a P.
  public final List<Event<P>> history(String pattern) {
    return selection().history(pattern).stream().map(kept -> (Event<P>) kept).toList();
  }

  /**
   * Tells whether the bus has kept an event that matches a pattern.
   *
   * @throws UnknownEventException if an alternative of the pattern matches no event of the schema
   */
  public final boolean hasFired(String pattern) {
    return selection().hasFired(pattern);
  }

  /**
   * Forgets kept events of this schema, as {@link Bus#clearHistory} does.
   *
   * @throws UnknownEventException if an alternative of the pattern matches no event of the schema
   */
  public final void clearHistory(String pattern) {
    selection().clearHistory(pattern);
  }

  /**
   * Removes the typed listeners of the events that match a pattern, and the listeners by pattern
   * that hear nothing else. A listener with a wider pattern stays, as does one added to the bus. On
   * a {@linkplain Bus#view view}, each {@code off} removes only what came through that view.
   *
   * @throws UnknownEventException if an alternative of the pattern matches no event of the schema
   */
  public final void off(String pattern) {
    selection().removeMatching(pattern);
  }

  /**
   * Removes a listener of this schema's events, or an object's {@code @On} methods for them. Pass
   * the very object that was subscribed: each evaluation of {@code audit::record} makes a new one.
   *
   * @return whether it was subscribed
   */
  public final boolean off(Object listener) {
    return selection().remove(Require.present(listener, "listener"));
  }

  /**
   * Does what {@code off("**")} does. Listeners that were added to the bus stay, and so do bridges.
   */
  public final void off() {
    off("**");
  }

  /**
   * Counts the listeners that hear some event which the pattern matches.
   *
   * @throws UnknownEventException if an alternative of the pattern matches no event of the schema
   */
  public final int listenerCount(String pattern) {
    return selection().listenerCount(pattern);
  }

  /**
   * Describes the listeners that the named event would reach, in the order it would.
   *
   * @throws UnknownEventException if the schema has no event of that name
   */
  public final List<ListenerInfo> listeners(String name) {
    return selection().listeners(name);
  }

  private EventSelection selection() {
    return new EventSelection(bus.handle, table);
  }

  final List<EventEntry<?, ?>> matching(String pattern) {
    return bus.handle.registry().matching(table, selection().pattern(pattern));
  }

  private List<EventEntry<?, ?>> carrying(Class<?> type) {
    Require.present(type, "payload type");
    List<EventEntry<?, ?>> carrying = new ArrayList<>();
    for (Row<?, ?> row : table.rows()) {
      if (type.isAssignableFrom(row.payloadType())) {
        carrying.add(event(row));
      }
    }
    if (carrying.isEmpty()) {
      throw EventValues.get()
          .unknown(type.getName() + " is not a payload of " + table.source().getSimpleName() + ".");
    }
    return carrying;
  }

  @Override
  public String toString() {
    return table.source().getSimpleName() + " on " + bus;
  }
}
