package dev.belfry.events.dispatch;

import dev.belfry.events.Event;
import dev.belfry.events.Results;
import dev.belfry.events.TransactionHook;
import dev.belfry.events.access.EventValues;
import dev.belfry.events.listeners.EventEntry;
import dev.belfry.events.listeners.FusedLinks;
import dev.belfry.events.listeners.Gate;
import dev.belfry.events.listeners.ListenerEntry;
import dev.belfry.events.listeners.ListenerLink;
import dev.belfry.events.queue.SerialQueue;
import dev.belfry.events.report.EventReporter;
import dev.belfry.events.setup.BusParts;
import dev.belfry.spi.Row;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The ways in which a bus delivers an emit on the general path. */
public final class Dispatcher {
  private final Gate gate;
  private final BusParts parts;
  private final History history;

  public Dispatcher(Gate gate, BusParts parts) {
    this.gate = gate;
    this.parts = parts;
    this.history =
        new History(
            parts.settings().history(),
            parts.settings().clock(),
            parts.settings().transactions() != null);
  }

  Gate gate() {
    return gate;
  }

  public History history() {
    return history;
  }

  /** Adds a listener, and gives it the kept events first. */
  public void addWithReplay(ListenerEntry listener) {
    Replayer.add(listener, history);
  }

  /** Delivers as {@code emit()} does: at once, unless the bus queues this event. */
  public <P, L> Results<Object> send(Delivery<P, L> delivery) {
    if (delivery.has(Row.STAGE)) {
      return EventValues.get().results(List.of(start(delivery)));
    }
    if (!parts.settings().queues(delivery.event().row())) {
      return deliver(delivery);
    }
    if (isDiverted(delivery)) {
      return EventValues.get().results(List.of());
    }
    if (!admit(delivery, true)) {
      return EventValues.get().droppedResults();
    }
    addToQueue(delivery, false);
    return EventValues.get().results(List.of());
  }

  /** Calls the listeners on this thread, and returns their answers. */
  public <P, L> Results<Object> deliver(Delivery<P, L> delivery) {
    if (isDiverted(delivery)) {
      return EventValues.get().results(List.of());
    }
    if (!admit(delivery, false)) {
      return EventValues.get().droppedResults();
    }
    ListenerLink<L>[] links = beginHere(delivery);
    delivery.announceIfUnheard(links);
    return new ImmediateDispatch<>(delivery).run(links, 0);
  }

  /** Calls the listeners on this thread, and returns a future that ends when they all have. */
  public <P, L, R> CompletableFuture<R> start(Delivery<P, L> delivery) {
    return admit(delivery, false)
        ? AwaitedDispatch.start(delivery, history, beginHere(delivery)).future()
        : paused(delivery);
  }

  /** Queues the delivery. Its future holds the answers, or null if they are not wanted. */
  public <P, L, R> CompletableFuture<R> queue(Delivery<P, L> delivery, boolean wantsResults) {
    if (isDiverted(delivery)) {
      @SuppressWarnings("unchecked") // As the future of a delivery with no answer.
      R none = (R) (wantsResults ? EventValues.get().results(List.of()) : null);
      return CompletableFuture.completedFuture(none);
    }
    return admit(delivery, true) ? addToQueue(delivery, wantsResults).future() : paused(delivery);
  }

  /** Takes over from a snapshot's turns, of which the one before {@code turn} has thrown. */
  public static <P, L> Results<Object> recover(
      EventEntry<P, L> event,
      P payload,
      Supplier<@Nullable L>[] turns,
      int turn,
      @Nullable L listener,
      Throwable failure) {
    ListenerLink<L>[] rest = FusedLinks.links(turns, turn - 1);
    Object subscribed = rest[0].listener().subscribed();
    return new ImmediateDispatch<>(Delivery.resume(event, payload, null, null, null))
        .recover(
            rest,
            subscribed != null
                ? subscribed
                : listener != null ? listener : EventReporter.CLOSED_LISTENER,
            failure);
  }

  /**
   * Offers a user's emit to what may take it in place of the listeners. What that throws is thrown.
   */
  private boolean isDiverted(Delivery<?, ?> delivery) {
    List<Predicate<? super Event<?>>> takers = delivery.event().diversions();
    if (takers.isEmpty() || delivery.isRelayed()) {
      return false;
    }
    gate.checkOpen(delivery.name());
    Event<?> event = delivery.forReading();
    return takers.stream().anyMatch(taker -> taker.test(event));
  }

  /** What every emit does first, on the emitting thread. Tells whether the bus is not paused. */
  private boolean admit(Delivery<?, ?> delivery, boolean queued) {
    gate.checkOpen(delivery.name());
    delivery.captureThread();
    delivery.awaitSwap();
    if (delivery.event().isDetached()) {
      throw new IllegalStateException(
          "'"
              + delivery.name()
              + "' was not emitted: the view through which it was attached is closed.");
    }
    delivery.reporter().countEmitted();
    if (gate.isPaused()) {
      delivery.reporter().countDropped();
      return false;
    }
    TransactionHook transactions = parts.settings().transactions();
    if (transactions != null && !delivery.isRelayed()) {
      new InTransaction(this, transactions, delivery).split(queued);
    }
    return true;
  }

  /** Begins on the emitting thread, where a close since the emit was admitted still refuses it. */
  private <P, L> ListenerLink<L>[] beginHere(Delivery<P, L> delivery) {
    ListenerLink<L>[] links = history.begin(delivery);
    if (gate.isClosed()) {
      throw gate.refusal(delivery.name());
    }
    return links;
  }

  private <P, L> AwaitedDispatch<P, L> addToQueue(Delivery<P, L> delivery, boolean wantsResults) {
    return addTo(parts.queues().main(), delivery, wantsResults);
  }

  <P, L> AwaitedDispatch<P, L> addTo(
      SerialQueue queue, Delivery<P, L> delivery, boolean wantsResults) {
    AwaitedDispatch<P, L> dispatch =
        AwaitedDispatch.toQueue(delivery, history, wantsResults, queue);
    if (!delivery.addTo(queue, dispatch)) {
      throw gate.refusal(delivery.name());
    }
    return dispatch;
  }

  private static <R> CompletableFuture<R> paused(Delivery<?, ?> delivery) {
    return CompletableFuture.failedFuture(
        EventValues.get().dropped(delivery.name(), "its bus is paused", null));
  }
}
