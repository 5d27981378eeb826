package dev.belfry.events.handle;

import dev.belfry.events.Results;
import dev.belfry.events.listeners.EventEntry;
import dev.belfry.events.listeners.ListenerLink;
import dev.belfry.spi.Row;
import dev.belfry.spi.Slot;
import dev.belfry.spi.Snapshot;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The slot through which generated code emits one event. */
final class EventSlot<P, L> extends Slot<P, L> implements Consumer<ListenerLink<L> @Nullable []> {
  private final BusHandle bus;
  private final EventEntry<P, L> event;

  EventSlot(BusHandle bus, EventEntry<P, L> event) {
    this.bus = bus;
    this.event = event;
  }

  /** Takes the links that the tuned path may call. */
  @Override
  public void accept(ListenerLink<L> @Nullable [] links) {
    tune(links);
  }

  @Override
  @SuppressWarnings("TypeParameterUnusedInFormals") // Inherited.
  public <A> @Nullable A emit(P payload) {
    return firstOf(bus.dispatcher().send(bus.delivery(event, payload)));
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
    ListenerLink<L>[] links = (ListenerLink<L>[]) links(listeners);
    return firstOf(bus.dispatcher().recover(event, payload, links, turn, listener, failure));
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
