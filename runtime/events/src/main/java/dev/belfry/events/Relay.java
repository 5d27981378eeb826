package dev.belfry.events;

import dev.belfry.events.access.EventValues;
import dev.belfry.events.closing.ListenerClosing;
import dev.belfry.events.dispatch.Arrival;
import dev.belfry.events.dispatch.Delivery;
import dev.belfry.events.dispatch.Progress;
import dev.belfry.events.handle.BusHandle;
import dev.belfry.events.listeners.EventEntry;
import dev.belfry.events.listeners.ListenerEntry;
import dev.belfry.events.queue.Drain;
import dev.belfry.events.setup.BusHooks;
import dev.belfry.spi.Row;
import dev.belfry.support.Answers;
import dev.belfry.support.Futures;
import dev.belfry.support.Require;
import dev.belfry.support.Wording;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Carries an emitter's void events to and from other processes, or through a store.
 *
 * <p>For integrations. An application has no need of it.
 *
 * <pre>{@code
 * Relay relay = Relay.of(orders, "order.**");
 * relay.onLocal(event -> broker.send(event.name(), event.args()));
 * broker.receive((name, args) -> relay.deliver(name, args));
 * }</pre>
 */
public final class Relay {
  final BusHandle bus;
  private final Map<String, EventEntry<?, ?>> events = new LinkedHashMap<>();

  private Relay(BusHandle bus, List<EventEntry<?, ?>> matching) {
    this.bus = bus;
    matching.stream()
        .filter(event -> !event.row().has(Row.ANSWERS))
        .forEach(event -> events.put(event.row().name(), event));
  }

  /**
   * Takes the void events of an emitter that match a pattern.
   *
   * @throws IllegalArgumentException if the pattern matches no void event
   */
  public static Relay of(Emitter<?> emitter, String pattern) {
    Relay relay =
        new Relay(Require.present(emitter, "emitter").bus().handle, emitter.matching(pattern));
    if (relay.events.isEmpty()) {
      throw new IllegalArgumentException(
          Wording.quote(pattern)
              + " matches only events with answers, and those stay in their own process.");
    }
    return relay;
  }

  /** Describes the events. */
  public List<Schema.Entry> events() {
    return events.values().stream().map(event -> event.row().describe()).toList();
  }

  /**
   * Returns a random name that stands for the bus, by which its own events are known when they come
   * back.
   */
  public String origin() {
    return bus.parts().identity();
  }

  /**
   * Hears the events that are emitted in this process, before its listeners do, and not those that
   * were {@linkplain #deliver delivered} from another. No {@code off} removes it. What is still
   * queued for it when it is closed counts as dropped, so {@link #drain} first.
   *
   * @throws IllegalStateException if the bus or this view of it is closed
   */
  public Subscription onLocal(Consumer<? super Event<?>> sender) {
    return onLocal(null, sender);
  }

  /**
   * Like {@link #onLocal(Consumer)}, for a sender that has a {@linkplain ListenOptions#name durable
   * name}. With an event {@linkplain #deliverStored from a store} it gets a future, and has
   * finished only when it completes that. With any other event it gets null.
   *
   * @throws IllegalStateException if the bus or this view of it is closed
   */
  public Subscription onLocalWithReceipts(
      String name, BiConsumer<? super Event<?>, @Nullable CompletableFuture<Void>> sender) {
    return onLocal(
        Require.text(name, "name"),
        event -> {
          CompletableFuture<Void> receipt = event.facts.expectReceipt(name);
          try {
            sender.accept(event, receipt);
          } catch (Throwable failure) {
            if (receipt != null) {
              receipt.completeExceptionally(failure);
            }
            throw failure;
          }
        });
  }

  private Subscription onLocal(@Nullable String name, Consumer<? super Event<?>> sender) {
    Consumer<Event<?>> listener =
        event -> {
          if (!event.isRemote()) {
            sender.accept(event);
          }
        };
    ListenerEntry entry =
        new ListenerEntry(bus.registry(), bus.view(), listener, Integer.MIN_VALUE, false, false);
    entry.pin(() -> ListenerClosing.atOnce(entry, "its bridge was closed first"));
    return bus.add(entry.named(name).consumes(List.copyOf(events.values())));
  }

  /**
   * Delivers an event from another process: on this thread, or through the queue of an asynchronous
   * bus, for room in which it may block. The future completes when every listener has, and fails if
   * one did, whatever the error policy. The error listeners have heard of that by then.
   *
   * @throws IllegalArgumentException if the name is not one of these events, or the arguments do
   *     not fit it
   * @throws IllegalStateException if the bus is closed
   */
  public CompletableFuture<?> deliver(String name, @Nullable Object[] args) {
    return deliver(name, args, null, 1);
  }

  /**
   * Like {@link #deliver(String, Object[])}, with what listeners see as {@link Event#id} and {@link
   * Event#attempt}. With no id given, the event gets a new one.
   *
   * @throws IllegalArgumentException if the name is not one of these events, or the arguments do
   *     not fit it
   * @throws IllegalStateException if the bus is closed
   */
  public CompletableFuture<?> deliver(
      String name, @Nullable Object[] args, @Nullable String id, int attempt) {
    return relayed(
        bus.deliveryByName(event(name), args).arrived(id, Require.positive(attempt, "attempt")));
  }

  private CompletableFuture<?> relayed(Delivery<?, ?> delivery) {
    return bus.settings().asynchronous()
        ? bus.dispatcher().queue(delivery, false)
        : bus.dispatcher().start(delivery);
  }

  /**
   * Offers each emit of these events to a store first, on the emitting thread. If the store returns
   * true the emit is over, and no listener hears it. What the store throws, the emit throws,
   * whatever the error policy. No {@code off} removes it.
   *
   * @throws IllegalStateException if the bus is closed
   */
  public Subscription divert(Predicate<? super Event<?>> store) {
    bus.registry().divert(events.values(), Require.present(store, "store"), true);
    return new Subscription() {
      @Override
      public void close() {
        bus.registry().divert(events.values(), store, false);
      }

      @Override
      public boolean isActive() {
        return events.values().stream().anyMatch(event -> event.diversions().contains(store));
      }
    };
  }

  /**
   * Returns the value of an event that is marked {@code @Key}, or null if it has none.
   *
   * @throws IllegalArgumentException if it is not one of these events
   */
  public @Nullable Object key(Event<?> event) {
    return key(event(event.name()).row(), event);
  }

  private static <P> @Nullable Object key(Row<P, ?> row, Event<?> event) {
    return row.key(row.payloadType().cast(event.payload()));
  }

  /**
   * How an attempt at a stored event has ended.
   *
   * @param finished the names of the listeners that need not hear it again
   * @param failure null if every listener has finished
   */
  public record Attempt(Set<String> finished, @Nullable Throwable failure) {}

  /**
   * Delivers an event from a store on this thread, even on an asynchronous bus. Bridges send it on.
   * The future completes when every listener has finished or failed, whatever the error policy.
   *
   * @param finished the names of the listeners that are not to hear it again
   * @throws IllegalArgumentException if the name is not one of these events, or the arguments do
   *     not fit it
   * @throws IllegalStateException if the bus is closed
   */
  public CompletableFuture<Attempt> deliverStored(
      String name, @Nullable Object[] args, String id, int attempt, Set<String> finished) {
    Arrival arrival = Arrival.of(id, Require.positive(attempt, "attempt"), false);
    return attempt(new Progress<>(event(name), arrival, finished), args);
  }

  /** Delivers a durable event. One from another process takes the bus's queue, if it has one. */
  <P> CompletableFuture<Attempt> attempt(Progress<P> progress, @Nullable Object[] args) {
    EventEntry<P, ?> event = progress.entry();
    Delivery<P, ?> delivery =
        Delivery.stored(event, progress, event.row().payload(args), bus.copies(), bus.view());
    return (progress.isRemote() ? relayed(delivery) : bus.dispatcher().start(delivery))
        .handle((done, failure) -> Optional.ofNullable(failure))
        .thenCompose(
            ofListeners ->
                progress
                    .receipts()
                    .handle(
                        (done, ofReceipts) ->
                            outcome(event.row().name(), progress, ofListeners.orElse(ofReceipts))));
  }

  private Attempt outcome(String name, Progress<?> progress, @Nullable Throwable failure) {
    boolean missed =
        !progress.isRemote()
            && (progress.hasMissedAny() || (progress.wasForNobody() && !isHeard()));
    return new Attempt(
        progress.finishedNames(),
        failure != null
            ? Futures.unwrap(failure)
            : missed
                ? EventValues.get().dropped(name, "its listener was closed first", null)
                : null);
  }

  /** Tells whether any of these events has a listener that is not closing. It may be a bridge. */
  public boolean isHeard() {
    return events.values().stream()
        .flatMap(event -> Arrays.stream(event.inOrder()))
        .anyMatch(link -> link.listener().isActive());
  }

  /** Tells whether the bus is open and not paused, and these events are still attached to it. */
  public boolean isOpen() {
    return bus.registry().gate().isWideOpen() && isAttached();
  }

  /**
   * Tells whether these events still belong to the bus. They leave it with the view that brought
   * them.
   */
  public boolean isAttached() {
    return events.values().stream().noneMatch(EventEntry::isDetached);
  }

  /**
   * Tells whether an event has a listener other than a bridge.
   *
   * @throws IllegalArgumentException if the name is not one of these events
   */
  public boolean hasListener(String name) {
    return Arrays.stream(event(name).inOrder()).anyMatch(link -> !link.listener().isPinned());
  }

  /** Returns the hook that carries the bus's traces, if it has one. */
  public Optional<TraceHook> trace() {
    return Optional.ofNullable(bus.settings().hooks()).map(BusHooks::trace);
  }

  /** Tells whether the bus would drop an event, because it is paused. */
  public boolean isPaused() {
    return bus.registry().gate().isPaused();
  }

  /**
   * Tells whether an event's parameter may be absent, because it is nullable or an optional.
   *
   * @throws IllegalArgumentException if the name is not one of these events
   */
  public boolean isOptional(String name, int index) {
    Row<?, ?> row = event(name).row();
    Class<?> type = row.describe().parameters().get(index).type().rawType();
    return row.isNullable(index) || Answers.isOptional(type);
  }

  EventEntry<?, ?> event(String name) {
    EventEntry<?, ?> event = events.get(name);
    if (event == null) {
      throw new IllegalArgumentException(Wording.quote(name) + " is not one of these events.");
    }
    return event;
  }

  /** Blocks until the bus has delivered its queued events, and tells whether it has in time. */
  public boolean drain(Duration limit) {
    return Drain.ofAll(List.of(bus.parts().queues()))
        .await(Drain.deadline(Require.notNegative(limit, "time limit")));
  }
}
