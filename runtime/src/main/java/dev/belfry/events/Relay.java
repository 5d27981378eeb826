package dev.belfry.events;

import dev.belfry.checks.Require;
import dev.belfry.checks.Wording;
import dev.belfry.spi.Row;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What an integration needs to carry an emitter's void events to and from other processes. An
 * application has no need of it.
 */
public final class Relay {
  private final Bus bus;
  private final Map<String, Route<?, ?>> routes = new LinkedHashMap<>();

  private Relay(Bus bus, List<Route<?, ?>> matching) {
    this.bus = bus;
    matching.stream()
        .filter(route -> !route.row.has(Row.ANSWERS))
        .forEach(route -> routes.put(route.row.name(), route));
  }

  /** Takes the void events of an emitter that match a pattern, of which there must be one. */
  public static Relay of(Emitter<?> emitter, String pattern) {
    Relay relay = new Relay(Require.present(emitter, "emitter").bus(), emitter.matching(pattern));
    if (relay.routes.isEmpty()) {
      throw new IllegalArgumentException(
          Wording.quote(pattern)
              + " matches only events with answers, and those stay in their own process.");
    }
    return relay;
  }

  /** Describes the events. */
  public List<Schema.Entry> events() {
    return routes.values().stream().map(route -> route.row.describe()).toList();
  }

  /**
   * Returns a random name that stands for the bus, by which its own events are known when they come
   * back.
   */
  public String origin() {
    return bus.hub.identity();
  }

  /**
   * Hears the events that are emitted in this process, before its listeners do, and not those that
   * were {@linkplain #deliver delivered} from another. No {@code off} removes it. What is still
   * queued for it when it is closed counts as dropped, so {@link #drain} first.
   */
  public Subscription onLocal(Consumer<? super Event<?>> sender) {
    Consumer<Event<?>> listener =
        event -> {
          if (!event.isRemote()) {
            sender.accept(event);
          }
        };
    Registration registration =
        new Registration(
            bus, listener, false, null, ListenOptions.defaults().order(Integer.MIN_VALUE), false);
    registration.pinned = true;
    return bus.hub.listeners.addConsumer(List.copyOf(routes.values()), registration);
  }

  /**
   * Delivers an event from another process. The future completes when every listener has, and fails
   * if one did, whatever the error policy. The error listeners have heard of that by then.
   */
  public CompletableFuture<?> deliver(String name, @Nullable Object[] args) {
    return deliver(name, args, null, 1);
  }

  /**
   * Like {@link #deliver(String, Object[])}, with what listeners see as {@link Event#id} and {@link
   * Event#attempt}. With no id given, the event gets a new one.
   */
  public CompletableFuture<?> deliver(
      String name, @Nullable Object[] args, @Nullable String id, int attempt) {
    Event<?> event = route(name).eventOf(args, bus);
    event.arrived(id, Require.positive(attempt, "attempt"));
    return deliver(event);
  }

  /** Tells whether an event has a listener other than a bridge. */
  public boolean hasListener(String name) {
    return Arrays.stream(route(name).listeners()).anyMatch(binding -> !binding.registration.pinned);
  }

  /** Tells whether the bus would drop an event, because it is paused. */
  public boolean isPaused() {
    return bus.hub.isPaused();
  }

  /** Tells whether an event's parameter may be absent, because it is nullable or an optional. */
  public boolean isOptional(String name, int index) {
    Row<?, ?> row = route(name).row;
    Class<?> type = row.describe().parameters().get(index).type().rawType();
    return row.isNullable(index)
        || List.of(Optional.class, OptionalInt.class, OptionalLong.class, OptionalDouble.class)
            .contains(type);
  }

  private Route<?, ?> route(String name) {
    Route<?, ?> route = routes.get(name);
    if (route == null) {
      throw new IllegalArgumentException(Wording.quote(name) + " is not one of these events.");
    }
    return route;
  }

  private <P> CompletableFuture<?> deliver(Event<P> event) {
    return bus.hub.settings.asynchronous
        ? event.route.queue(event, false)
        : event.route.deliverLater(event);
  }

  /** Waits until the bus has delivered its queued events, and tells whether it has in time. */
  public boolean drain(Duration limit) {
    return new Drain(List.of(bus.hub.queues()), task -> true)
        .await(Drain.deadline(Require.notNegative(limit, "time limit")));
  }
}
