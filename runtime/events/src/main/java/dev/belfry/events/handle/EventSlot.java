package dev.belfry.events.handle;

import dev.belfry.events.Results;
import dev.belfry.events.dispatch.Dispatcher;
import dev.belfry.events.dispatch.TunedLineup;
import dev.belfry.events.listeners.EventEntry;
import dev.belfry.events.listeners.FusedLinks;
import dev.belfry.events.listeners.ListenerLink;
import dev.belfry.spi.Lineup;
import dev.belfry.spi.Row;
import dev.belfry.spi.Slot;
import dev.belfry.spi.Snapshot;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The slot through which generated code emits one event. */
final class EventSlot<P, L> extends Slot<P, L> implements Consumer<ListenerLink<L> @Nullable []> {
  /** How many turns a generated method takes from a snapshot. For more it asks for the lineup. */
  private static final int SNAPSHOT_TURNS = 4;

  private final BusHandle bus;
  private final EventEntry<P, L> event;

  EventSlot(BusHandle bus, EventEntry<P, L> event) {
    this.bus = bus;
    this.event = event;
  }

  /** Takes the links that the tuned path may call, or null. Called under the registry's lock. */
  @Override
  public void accept(ListenerLink<L> @Nullable [] links) {
    if (links == null) {
      tune(null);
      lineUp(null);
      return;
    }
    boolean anyFused = false;
    for (ListenerLink<L> link : links) {
      anyFused |= link.fusion() != null;
    }
    Supplier<@Nullable L>[] turns = anyFused ? FusedLinks.turns(links) : links;
    boolean bare = event.tuned() != null;
    // Emitters from earlier releases know only the snapshot, so it is there for any number.
    tune(bare ? turns : null);
    lineUp(bare && turns.length <= SNAPSHOT_TURNS ? null : TunedLineup.of(event, turns));
  }

  @Override
  @SuppressWarnings({"TypeParameterUnusedInFormals", "unchecked"}) // As for typed, below.
  public <A> @Nullable A emit(P payload) {
    Lineup<P, L> lineup = lineup();
    return lineup != null
        ? (A) TunedLineup.emit(lineup, event.row(), payload)
        : firstOf(bus.dispatcher().send(bus.delivery(event, payload)));
  }

  @Override
  public <A> Results<A> collect(P payload) {
    return typed(bus.dispatcher().deliver(bus.delivery(event, payload)));
  }

  @Override
  public <A> CompletableFuture<Results<A>> collectLater(P payload) {
    return bus.dispatcher().start(bus.delivery(event, payload));
  }

  @Override
  public <R> CompletableFuture<R> enqueue(P payload) {
    return bus.dispatcher().queue(bus.delivery(event, payload), event.row().has(Row.ANSWERS));
  }

  @Override
  @SuppressWarnings("TypeParameterUnusedInFormals") // Inherited.
  public <A> @Nullable A recover(
      P payload, Snapshot<L> listeners, int turn, L listener, Throwable failure) {
    return firstOf(Dispatcher.recover(event, payload, links(listeners), turn, listener, failure));
  }

  @SuppressWarnings("TypeParameterUnusedInFormals") // The generated caller knows the type.
  private static <A> @Nullable A firstOf(Results<Object> answers) {
    return answers.isEmpty() ? null : EventSlot.<A>typed(answers).get(0);
  }

  // Answers come from typed listeners, which the compiler held to the event's return type.
  @SuppressWarnings("unchecked")
  private static <A> Results<A> typed(Results<Object> answers) {
    return (Results<A>) answers;
  }
}
