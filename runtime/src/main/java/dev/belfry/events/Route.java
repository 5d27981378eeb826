package dev.belfry.events;

import dev.belfry.spi.DispatchTable;
import dev.belfry.spi.Row;
import dev.belfry.spi.Slot;
import dev.belfry.spi.Snapshot;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One event on one bus: its row in the dispatch table, its listeners, and the ways to emit it. */
final class Route<P, L> extends Slot<P, L> {
  /**
   * Past this many listeners the snapshot is made by the next emit, not by each change. That keeps
   * adding and closing linear, and costs that emit no more than calling them does.
   */
  private static final int EAGER_LIMIT = 32;

  /** Stands for a listener in a report, once it is gone. */
  static final String CLOSED_LISTENER = "a closed listener";

  final Hub hub;
  final Row<P, L> row;
  final List<String> segments;

  /** The schema that declares the event, or null for an undeclared name on a lenient bus. */
  final @Nullable DispatchTable table;

  final Roster roster = new Roster();
  final boolean kept;
  private final boolean queuedByDefault;
  private final @Nullable Meter meter;
  private volatile Binding<L> @Nullable [] snapshot;
  private boolean forgotten;

  /** Whether the schema has left the bus, with the last view that used it. */
  volatile boolean detached;

  Route(Hub hub, Row<P, L> row, List<String> segments, @Nullable DispatchTable table) {
    this.hub = hub;
    this.row = row;
    this.segments = segments;
    this.table = table;
    this.kept = hub.settings.history > 0 || row.has(Row.STICKY);
    this.queuedByDefault = hub.settings.asynchronous && !row.has(Row.ANSWERS);
    this.meter = hub.meters == null ? null : hub.meters.of(row.name(), table != null);
  }

  /** Brings the snapshot up to date with the roster and the bus. Needs the hub's lock. */
  void changed() {
    if (table != null && !detached && roster.size() <= EAGER_LIMIT) {
      refresh();
    } else {
      tune(null);
      snapshot = null;
    }
  }

  /** Returns the listeners in the order they are called. */
  Binding<L>[] listeners() {
    Binding<L>[] ready = snapshot;
    if (ready != null) {
      return ready;
    }
    synchronized (hub.lock) {
      ready = snapshot;
      return ready != null ? ready : refresh();
    }
  }

  private Binding<L>[] refresh() {
    List<Binding<?>> present =
        table != null ? roster.present() : hub.routes.patternsMatching(segments);
    if (detached) {
      // The bus's patterns no longer know of this route, so they cannot leave it themselves.
      present.removeIf(binding -> binding.registration.listener() == null);
    }
    // A binding in this route's roster holds either this route's listener type or none.
    @SuppressWarnings("unchecked")
    Binding<L>[] sorted = (Binding<L>[]) present.toArray(new Binding<?>[0]);
    if (sorted.length > 1) {
      Arrays.sort(sorted);
    }
    boolean plain =
        table != null
            && !detached
            && hub.isPlain()
            && !kept
            && !queuedByDefault
            && (sorted.length > 0 || hub.unheard == null);
    for (Binding<L> binding : sorted) {
      plain &= binding.registration.isPlain();
    }
    if (!forgotten && !detached) {
      snapshot = sorted;
      tune(plain ? sorted : null);
    }
    return sorted;
  }

  /** Says that changes will no longer reach this route, though queued events may still use it. */
  void forget() {
    forgotten = true;
    tune(null);
    snapshot = null;
  }

  /** Makes the binding of an object that implements the whole schema. */
  Binding<L> adapt(Registration registration, Object subscriber) {
    return new Binding<>(registration, this, row.adapt(subscriber));
  }

  /** Turns what a listener returned into its answer, or null if it gave none. */
  @Nullable Object answer(@Nullable Object returned) {
    if (row.has(Row.OPTIONAL) && returned instanceof Optional<?> optional) {
      return optional.orElse(null);
    }
    return isAnswer(returned) ? returned : null;
  }

  P copy(P payload) {
    return row.payload(hub.settings.copier().copyArguments(row, row.arguments(payload)));
  }

  Event<P> event(P payload, boolean copies) {
    return new Event<>(this, copies ? copy(payload) : payload, copies);
  }

  /** Makes an event that is emitted through a bus, or a view of one. */
  Event<P> event(P payload, Bus through) {
    Event<P> event = event(payload, through.copies);
    if (kept && through.lease != null) {
      event.prepare(new Stamp<>(through.lease, null));
    }
    return event;
  }

  /** Checks the arguments of an emit by name, and makes its event. */
  Event<P> eventOf(@Nullable Object[] args, Bus through) {
    return event(row.payload(args), through);
  }

  /** Emits by name. A tuned void event needs no {@link Event}, so it gets none here either. */
  Results<Object> sendArguments(@Nullable Object[] args, Bus through) {
    P payload = row.payload(args);
    Snapshot<L> listeners = tuned();
    if (listeners == null || through.copies || row.has(Row.ANSWERS)) {
      return send(event(payload, through));
    }
    for (int turn = 0; turn < listeners.size(); ) {
      L listener = listeners.at(turn++);
      if (listener != null) {
        try {
          row.call(listener, payload);
        } catch (Throwable failure) {
          recover(payload, listeners, turn, listener, failure);
          break;
        }
      }
    }
    return Results.NONE;
  }

  /** Emits as {@code emit()} does: at once, unless the bus queues this event. */
  Results<Object> send(Event<P> event) {
    if (row.has(Row.STAGE)) {
      return Results.of(List.of(deliverLater(event)));
    }
    if (!queuedByDefault) {
      return deliver(event);
    }
    if (!admit(event)) {
      return Results.DROPPED;
    }
    AwaitedDelivery.queue(this, event, false);
    return Results.NONE;
  }

  Results<Object> deliver(Event<P> event) {
    if (!admit(event)) {
      return Results.DROPPED;
    }
    Delivery<P, L> delivery = new Delivery<>(this, event);
    Binding<L>[] bindings = beginHere(event);
    announceIfUnheard(event, bindings);
    delivery.run(bindings, 0);
    return delivery.finish();
  }

  <R> CompletableFuture<R> deliverLater(Event<P> event) {
    return admit(event)
        ? AwaitedDelivery.start(this, event).future()
        : AwaitedDelivery.paused(this);
  }

  <R> CompletableFuture<R> queue(Event<P> event, boolean wantsResults) {
    return admit(event)
        ? AwaitedDelivery.queue(this, event, wantsResults).future()
        : AwaitedDelivery.paused(this);
  }

  /** What every emit does first, on the emitting thread. Tells whether the bus is not paused. */
  private boolean admit(Event<P> event) {
    hub.checkOpen(row.name());
    if (detached) {
      throw new IllegalStateException(
          "'"
              + row.name()
              + "' was not emitted: the view through which it was attached is closed.");
    }
    event.epoch = Cutoff.epochHere();
    if (hub.nesting != null) {
      event.trail = hub.nesting.extend(row.name());
    }
    if (hub.settings.context != null) {
      event.captureContext(); // Before an earlier listener can change it.
    }
    if (meter != null) {
      meter.emitted();
    }
    if (hub.isPaused()) {
      countDropped();
      return false;
    }
    return true;
  }

  /** What every delivery does first. Returns the listeners that are to hear the event. */
  Binding<L>[] begin(Event<P> event) {
    return kept ? hub.history().keep(this, event) : listeners();
  }

  /** Begins on the emitting thread, where a close since the event was admitted still refuses it. */
  Binding<L>[] beginHere(Event<P> event) {
    Binding<L>[] bindings = begin(event);
    if (hub.isClosed()) {
      throw hub.refusal(row.name());
    }
    return bindings;
  }

  /** Listeners that are closing and are not owed this event count as gone. */
  void announceIfUnheard(Event<P> event, @Nullable Binding<L>[] bindings) {
    Hooks<Event<?>> hooks = hub.unheard;
    if (hooks == null) {
      return;
    }
    for (Binding<L> binding : bindings) {
      if (binding == null || event.epoch <= binding.registration.lastEpoch()) {
        return;
      }
    }
    hooks.announceUnlessNested(event.forListener(true));
  }

  /** For an emit on the tuned path, which began before any cutoff, and finds a listener gone. */
  void passOver(Binding<?> binding) {
    if (Fate.of(binding, 0, false) == Fate.DROPPED) {
      reportMissed(binding.registration, false);
    }
  }

  /** Counts and reports an emit that was under way when a listener was retired. */
  EventDroppedException reportMissed(Registration retired, boolean causedByErrorListener) {
    EventDroppedException drop = dropped(Objects.requireNonNull(retired.retirement()), null);
    hub.failures().report(failure(CLOSED_LISTENER, drop), causedByErrorListener);
    return drop;
  }

  /** Counts a failure, and describes it. */
  ListenerFailure failure(Object listener, Throwable cause) {
    if (meter != null && !(cause instanceof EventDroppedException)) {
      meter.failures.increment();
    }
    return new ListenerFailure(row.name(), listener, cause);
  }

  /** Counts a drop, and describes it. */
  EventDroppedException dropped(String reason, @Nullable Throwable cause) {
    countDropped();
    return new EventDroppedException(row.name(), reason, cause);
  }

  private void countDropped() {
    hub.dropped.incrementAndGet();
    if (meter != null) {
      meter.dropped.increment();
    }
  }

  void countQueued(int change) {
    if (meter != null) {
      meter.queued.addAndGet(change);
    }
  }

  @Override
  @SuppressWarnings("TypeParameterUnusedInFormals") // Inherited.
  public <A> @Nullable A emit(P payload) {
    return send(event(payload, hub.settings.copies)).<A>typed().firstOrNull();
  }

  @Override
  public <A> Results<A> collect(P payload) {
    return deliver(event(payload, hub.settings.copies)).typed();
  }

  @Override
  public <A> CompletableFuture<Results<A>> collectLater(P payload) {
    return deliverLater(event(payload, hub.settings.copies));
  }

  @Override
  public <R> CompletableFuture<R> enqueue(P payload) {
    return queue(event(payload, hub.settings.copies), row.has(Row.ANSWERS));
  }

  @Override
  @SuppressWarnings("TypeParameterUnusedInFormals") // Inherited.
  public <A> @Nullable A recover(
      P payload, Snapshot<L> listeners, int turn, L listener, Throwable failure) {
    Binding<L>[] bindings = (Binding<L>[]) links(listeners);
    Object subscribed = bindings[turn - 1].registration.listener();
    Delivery<P, L> delivery = new Delivery<>(this, event(payload, false));
    delivery.fail(subscribed != null ? subscribed : listener, failure);
    delivery.run(bindings, turn);
    return delivery.finish().<A>typed().firstOrNull();
  }
}
