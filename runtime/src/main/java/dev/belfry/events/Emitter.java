package dev.belfry.events;

import dev.belfry.checks.Require;
import dev.belfry.events.names.NamePattern;
import dev.belfry.spi.DispatchTable;
import dev.belfry.spi.Row;
import dev.belfry.spi.Slot;
import java.util.ArrayList;
import java.util.HashSet;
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
  private final Hub hub;
  private final DispatchTable table;
  private final List<Route<?, ?>> routes;

  /** For generated code: attaches a schema to a bus. */
  protected Emitter(Bus bus, DispatchTable table) {
    this.bus = bus;
    this.hub = bus.hub;
    this.table = table;
    this.routes = hub.routes.attach(table, bus.lease);
  }

  /** For generated code: returns the bus's emitter of a class, or null if it has none yet. */
  protected static <E extends Emitter<?>> @Nullable E existing(Bus bus, Class<E> type) {
    return type.cast(Require.present(bus, "bus").emitters.get(type));
  }

  /** For generated code: makes an emitter its bus's own, unless another thread's came first. */
  protected static <E extends Emitter<?>> E adopt(Class<E> type, E emitter) {
    Emitter<?> first = emitter.bus().emitters.putIfAbsent(type, emitter);
    return first == null ? emitter : type.cast(first);
  }

  /** For generated code: returns the slot of one of the schema's events. */
  protected final <T extends P, L> Slot<T, L> slot(Row<T, L> row) {
    Route<T, L> route = hub.routes.of(row);
    if (bus.copies != hub.settings.copies || (bus.lease != null && route.kept)) {
      return ViewSlot.of(route, bus);
    }
    return route;
  }

  /** For generated code: adds a typed listener. */
  protected final <L> Subscription listen(
      Row<? extends P, L> row, ListenOptions options, boolean once, L listener) {
    return hub.listeners.addTyped(bus, hub.routes.of(row), listener, options, once);
  }

  /** For generated code: adds an object that implements the schema. */
  protected final Subscription listenToAll(ListenOptions options, Object subscriber) {
    return hub.listeners.addSubscriber(bus, routes, subscriber, options);
  }

  /** Returns the bus that carries this emitter's events. */
  public final Bus bus() {
    return bus;
  }

  /** Describes the schema: its name, its version and each of its events. */
  public final Schema schema() {
    return table.describe();
  }

  /** Listens to the events that match a pattern. */
  public final Subscription on(String pattern, Consumer<? super Event<P>> listener) {
    return on(pattern, ListenOptions.defaults(), listener);
  }

  /** Like {@link #on(String, Consumer)}, with options. */
  public final Subscription on(
      String pattern, ListenOptions options, Consumer<? super Event<P>> listener) {
    return consume(routes, pattern(pattern), options, listener, false);
  }

  /** Listens to the events whose payload is of a type. */
  public final <T extends P> Subscription on(Class<T> type, Consumer<? super Event<T>> listener) {
    return on(type, ListenOptions.defaults(), listener);
  }

  /** Like {@link #on(Class, Consumer)}, with options. */
  public final <T extends P> Subscription on(
      Class<T> type, ListenOptions options, Consumer<? super Event<T>> listener) {
    return consume(carrying(type), null, options, listener, false);
  }

  /** Listens to the next event that matches a pattern, and no more. */
  public final Subscription once(String pattern, Consumer<? super Event<P>> listener) {
    return once(pattern, ListenOptions.defaults(), listener);
  }

  /** Like {@link #once(String, Consumer)}, with options. */
  public final Subscription once(
      String pattern, ListenOptions options, Consumer<? super Event<P>> listener) {
    return consume(routes, pattern(pattern), options, listener, true);
  }

  /** Listens to the next event whose payload is of a type, and no more. */
  public final <T extends P> Subscription once(Class<T> type, Consumer<? super Event<T>> listener) {
    return once(type, ListenOptions.defaults(), listener);
  }

  /** Like {@link #once(Class, Consumer)}, with options. */
  public final <T extends P> Subscription once(
      Class<T> type, ListenOptions options, Consumer<? super Event<T>> listener) {
    return consume(carrying(type), null, options, listener, true);
  }

  private Subscription consume(
      List<Route<?, ?>> among,
      @Nullable NamePattern pattern,
      ListenOptions options,
      Consumer<?> listener,
      boolean once) {
    return hub.listeners.addConsumer(
        among, new Registration(bus, listener, false, pattern, options, once));
  }

  /**
   * Returns the future of the next payload of a type. Cancelling it removes its listener, and it is
   * cancelled if that listener is removed or the bus is closed.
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
   */
  public final <T extends P> CompletableFuture<T> next(Class<T> type, Predicate<? super T> wanted) {
    return Next.of(bus, carrying(type), Require.present(wanted, "predicate"));
  }

  /**
   * Returns the events that match a pattern as a stream with demand. Each subscriber hears those
   * emitted after it subscribed, through a {@linkplain Bus.Builder#queue bounded queue} of its own,
   * until the bus is closed.
   */
  public final Flow.Publisher<Event<P>> publisher(String pattern) {
    NamePattern parsed = pattern(pattern);
    return subscriber -> EventFeed.<P>start(bus, routes, parsed, subscriber);
  }

  /**
   * Returns the kept events that match a pattern, oldest first. See {@link Bus.Builder#history}.
   */
  @SuppressWarnings("unchecked") // Every route of this schema has a payload that is a P.
  public final List<Event<P>> history(String pattern) {
    return hub.history().find(matcher(pattern)).stream()
        .map(kept -> (Event<P>) kept.forListener(true))
        .toList();
  }

  /** Tells whether the bus has kept an event that matches a pattern. */
  public final boolean hasFired(String pattern) {
    return !hub.history().find(matcher(pattern)).isEmpty();
  }

  /** Forgets kept events of this schema, as {@link Bus#clearHistory} does. */
  public final void clearHistory(String pattern) {
    hub.history().clear(matcher(pattern), bus.lease);
  }

  private Predicate<Route<?, ?>> matcher(String pattern) {
    return new HashSet<>(matching(pattern))::contains;
  }

  final List<Route<?, ?>> matching(String pattern) {
    return Routes.matching(pattern(pattern), routes);
  }

  /**
   * Removes the typed listeners of the events that match a pattern, and the listeners by pattern
   * that hear nothing else. A listener with a wider pattern stays, as does one added to the bus. On
   * a {@linkplain Bus#view view}, each {@code off} removes only what came through that view.
   */
  public final void off(String pattern) {
    hub.listeners.remove(routes, pattern(pattern), bus.lease);
  }

  /**
   * Removes a listener of this schema's events, or an object's {@code @On} methods for them. Pass
   * the very object that was subscribed: each evaluation of {@code audit::record} makes a new one.
   *
   * @return whether it was subscribed
   */
  public final boolean off(Object listener) {
    return hub.listeners.removeListener(routes, listener, bus.lease);
  }

  /** Removes every listener that hears only this schema, as {@code off("**")} does. */
  public final void off() {
    off("**");
  }

  /** Counts the listeners that hear some event which the pattern matches. */
  public final int listenerCount(String pattern) {
    return hub.listeners.count(routes, pattern(pattern));
  }

  /** Describes the listeners that the named event would reach, in the order it would. */
  public final List<ListenerInfo> listeners(String name) {
    List<String> segments = hub.settings.syntax().andStandard().name(name);
    pattern(name);
    return hub.listeners.reachedBy(hub.routes.named(segments));
  }

  private NamePattern pattern(String text) {
    return hub.routes.pattern(text, routes);
  }

  private List<Route<?, ?>> carrying(Class<?> type) {
    Require.present(type, "payload type");
    List<Route<?, ?>> carrying = new ArrayList<>(routes);
    carrying.removeIf(route -> !type.isAssignableFrom(route.row.payloadType()));
    if (carrying.isEmpty()) {
      throw UnknownEventException.of(
          type.getName() + " is not a payload of " + table.source().getSimpleName() + ".");
    }
    return carrying;
  }

  @Override
  public String toString() {
    return table.source().getSimpleName() + " on " + bus;
  }
}
