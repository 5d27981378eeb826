package dev.belfry.events.dispatch;

import dev.belfry.events.ContextHook;
import dev.belfry.events.Event;
import dev.belfry.events.EventDroppedException;
import dev.belfry.events.access.EventValues;
import dev.belfry.events.access.FailedTurn;
import dev.belfry.events.listeners.EventEntry;
import dev.belfry.events.listeners.ListenerEntry;
import dev.belfry.events.listeners.ListenerLink;
import dev.belfry.events.listeners.Swap;
import dev.belfry.events.listeners.ViewScope;
import dev.belfry.events.queue.Cutoff;
import dev.belfry.events.queue.Losses;
import dev.belfry.events.queue.SerialQueue;
import dev.belfry.events.queue.Task;
import dev.belfry.events.report.BusReporter;
import dev.belfry.events.report.EventReporter;
import dev.belfry.events.report.Hooks;
import dev.belfry.events.report.NestingGuard;
import dev.belfry.spi.Row;
import dev.belfry.support.Answers;
import dev.belfry.support.Keys;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** One emit on its way to its listeners: the payload, and what travels with it to other threads. */
public final class Delivery<P, L> implements Task.Subject {
  private final EventEntry<P, L> event;
  private final Occurrence<P> occurrence;
  private final P payload;

  /** Whether each listener gets a copy of the payload, which is then itself a copy. */
  private final boolean copies;

  /** What the listeners see that get no copy and do not come late. Made for the first of them. */
  private @Nullable Event<P> shared;

  /** Null unless the history takes the event. */
  private @Nullable HistoryRecord<P, L> record;

  /** The sticky value that this one has replaced. Here, so that the history holds no chain. */
  private @Nullable HistoryRecord<?, ?> displaced;

  /** Null unless the emit comes from a store. */
  private @Nullable Progress<P> progress;

  /**
   * Null unless the emit is in a transaction: then whether this is the part that follows the
   * commit.
   */
  private @Nullable Boolean afterCommit;

  /** For the part that follows the commit: who is owed it. */
  private @Nullable Commit committed;

  /** Whether the emit has come too late for listeners that are being replaced, or is their own. */
  private boolean knowsOfSwap;

  private @Nullable Object key;
  private long epoch;
  private NestingGuard.@Nullable Trail trail;
  private @Nullable UnaryOperator<Runnable> context;
  private boolean causeNoted;
  private boolean causedByErrorListener;
  private boolean causedByUnheardHook;

  private Delivery(EventEntry<P, L> event, Occurrence<P> occurrence, P payload, boolean copies) {
    this.event = event;
    this.occurrence = occurrence;
    this.payload = payload;
    this.copies = copies;
  }

  /** Makes the delivery of an emit that came through a view, or through the bus itself if null. */
  public static <P, L> Delivery<P, L> of(
      EventEntry<P, L> event, P payload, boolean copies, @Nullable ViewScope through) {
    return of(event, new Occurrence<>(event), payload, copies, through);
  }

  /** Makes the delivery of an event from a store or a stream. */
  public static <P, L> Delivery<P, L> stored(
      EventEntry<P, L> event,
      Progress<P> progress,
      P payload,
      boolean copies,
      @Nullable ViewScope through) {
    Delivery<P, L> delivery = of(event, progress, payload, copies, through);
    delivery.progress = progress;
    delivery.keepAs(progress.arrival());
    return delivery;
  }

  private static <P, L> Delivery<P, L> of(
      EventEntry<P, L> event,
      Occurrence<P> occurrence,
      P payload,
      boolean copies,
      @Nullable ViewScope through) {
    Delivery<P, L> delivery =
        new Delivery<>(event, occurrence, copies ? copy(event, payload) : payload, copies);
    if (event.parts().settings().keeps(event.row())) {
      delivery.record =
          new HistoryRecord<>(event, delivery.occurrence, delivery.payload, copies, through);
    }
    return delivery;
  }

  /** Makes the delivery of a kept event. */
  static <P, L> Delivery<P, L> replayOf(
      EventEntry<P, L> event, Occurrence<P> occurrence, P payload, boolean copies) {
    Delivery<P, L> delivery = new Delivery<>(event, occurrence, payload, copies);
    delivery.causeNoted = true;
    return delivery;
  }

  /** Makes the delivery that takes over from the tuned path, with as much as that has made. */
  static <P, L> Delivery<P, L> resume(
      EventEntry<P, L> event,
      P payload,
      @Nullable Occurrence<P> occurrence,
      @Nullable Event<P> shared,
      NestingGuard.@Nullable Trail trail) {
    Delivery<P, L> delivery =
        new Delivery<>(
            event,
            occurrence != null ? occurrence : new Occurrence<>(event),
            shared != null ? shared.payload() : payload,
            false);
    delivery.shared = shared;
    delivery.trail = trail;
    return delivery;
  }

  private static <P> P copy(EventEntry<P, ?> event, P payload) {
    return event.parts().settings().copier().copy(event.row(), payload);
  }

  /** Makes the part of this emit that is for the listeners who wait for its commit. */
  Delivery<P, L> partAfterCommit(Commit commit) {
    Occurrence<P> again = new Occurrence<>(event);
    again.arrived(occurrence.id(), 0);
    Delivery<P, L> part = new Delivery<>(event, again, payload, copies);
    part.afterCommit = true;
    part.trail = trail;
    part.context = context;
    part.committed = commit;
    part.epoch = epoch;
    part.causeNoted = true;
    part.causedByErrorListener = causedByErrorListener;
    part.causedByUnheardHook = causedByUnheardHook;
    return part;
  }

  /** Leaves out the listeners who wait for the commit. */
  void onlyBeforeCommit() {
    afterCommit = false;
  }

  /** Marks it as having been emitted in a transaction. */
  void emittedIn(Commit commit) {
    occurrence.emittedIn(commit);
  }

  /** Adds a task of it to a queue. One from a transaction has been given room in every queue. */
  boolean addTo(SerialQueue queue, Task task) {
    boolean ofATransaction = committed != null || occurrence.commit() != null;
    return ofATransaction ? queue.overdraw(task) : queue.add(task);
  }

  /** For a replay: tells whether a listener is to hear it after its commit, and not now. */
  boolean leavesToItsCommit(ListenerLink<?> link) {
    Commit commit = occurrence.commit();
    return commit != null && link.listener().isAfterCommit() && commit.join(link);
  }

  /** Returns the listeners that it would have if it began now. */
  ListenerLink<L>[] listeners() {
    return committed != null ? committed.owed() : event.inOrder();
  }

  /** Returns its listeners, as it begins. */
  ListenerLink<L>[] takeListeners() {
    ListenerLink<L>[] links = listeners();
    Commit commit = occurrence.commit();
    if (commit != null && !commit.begin(links)) {
      afterCommit = null;
    }
    return links;
  }

  /** For one that has not begun: leaves out a listener whose loss has been counted. */
  void strike(ListenerLink<L> link) {
    if (committed != null) {
      committed.strike(link);
    }
  }

  /** Waits while the event's listeners are being replaced. A durable event is held instead. */
  void awaitSwap() {
    for (Swap swap = event.swap(); swap != null && progress == null; swap = event.swap()) {
      knowsOfSwap = swap.isOwnedHere();
      if (knowsOfSwap || !swap.holds(event, epoch)) {
        return;
      }
      boolean over = swap.await(event.parts().settings().closeTimeout());
      noteEpoch();
      if (!over) {
        knowsOfSwap = true;
        reportMissed("its listener's plugin was not replaced in time");
        return;
      }
    }
  }

  /**
   * Reports an emit that did not wait for a swap, and yet has begun after the old listener left.
   */
  private void reportIfInGap(@Nullable ListenerLink<L>[] links) {
    Swap swap = event.swap();
    Object gone =
        swap == null || knowsOfSwap || progress != null || committed != null
            ? null
            : swap.gone(event);
    if (gone != null
        && Arrays.stream(links).noneMatch(link -> link == null || link.listener() == gone)) {
      reportMissed("its listener's plugin was being replaced");
    }
  }

  /** Tells whether a listener has had this event before, or gets it in another part. */
  boolean skips(ListenerEntry listener) {
    return (progress != null && progress.skips(listener))
        || (afterCommit != null && afterCommit != listener.isAfterCommit());
  }

  void noteEpoch() {
    epoch = Cutoff.epochHere();
  }

  /** Marks it as having come from another process. With no id given, it gets a new one. */
  public Delivery<P, L> arrived(@Nullable String id, int attempt) {
    occurrence.arrived(id, attempt);
    if (id != null && record != null) {
      keepAs(Arrival.of(id, attempt, true));
    }
    return this;
  }

  private void keepAs(Arrival arrival) {
    if (arrival.identity() == null) {
      record = null;
    } else if (record != null) {
      record.arrivedAs(arrival);
    }
  }

  /** Has the history keep another payload than the listeners hear. */
  public Delivery<P, L> keptAs(P standIn) {
    if (record != null) {
      record.replacePayload(standIn);
    }
    return this;
  }

  public EventEntry<P, L> event() {
    return event;
  }

  EventReporter reporter() {
    return event.reporter();
  }

  @Nullable HistoryRecord<P, L> record() {
    return record;
  }

  void displaces(@Nullable HistoryRecord<?, ?> sticky) {
    displaced = sticky;
  }

  /** Notes that a listener's turn is over, so that a replay knows whom its stop has affected. */
  void noteTurnOf(int order) {
    if (record != null && isStopped()) {
      record.noteStop(order, displaced);
    }
  }

  boolean has(int trait) {
    return event.row().has(trait);
  }

  boolean isStopped() {
    return occurrence.isStopped();
  }

  /** Tells whether a bridge or a store has handed it over, which must hear of every failure. */
  boolean isRelayed() {
    return occurrence.isRemote() || progress != null;
  }

  @Nullable Progress<P> progress() {
    return progress;
  }

  /** Turns what a listener returned into its answer, or null if it gave none. */
  @Nullable Object answer(@Nullable Object returned) {
    return Answers.of(returned, has(Row.OPTIONAL));
  }

  /** Returns the payload that one typed listener gets. */
  P payloadForListener() {
    return copies ? copy(event, payload) : payload;
  }

  /** Returns the event that one listener gets. One that is {@code late} cannot stop the emit. */
  Event<P> eventForListener(boolean late) {
    if (copies || late) {
      return EventValues.get().event(occurrence, payloadForListener(), !late);
    }
    if (shared == null) {
      shared = EventValues.get().event(occurrence, payload, true);
    }
    return shared;
  }

  /** Returns the event for someone who is no listener, and so gets no copy. */
  public Event<P> forReading() {
    return shared != null ? shared : EventValues.get().event(occurrence, payload, false);
  }

  /** Notes what the emitting thread knows, before any listener can change that. */
  void captureThread() {
    noteEpoch();
    NestingGuard guard = reporter().bus().nesting();
    if (guard != null) {
      trail = guard.extend(name());
    }
    ContextHook hook = event.parts().settings().context();
    if (hook != null) {
      context = hook.capture();
    }
  }

  /** Notes whether a hook has caused the emit, before it first leaves its thread. */
  void noteCause() {
    if (!causeNoted) {
      causeNoted = true;
      causedByErrorListener = reporter().bus().errors().isAnnouncing();
      causedByUnheardHook = reporter().bus().unheard().isAnnouncing();
    }
  }

  boolean isCausedByAHook() {
    return causedByErrorListener || causedByUnheardHook;
  }

  /** Runs work as part of the hooks that caused the emit, so that it cannot come round to them. */
  void withinItsHooks(Runnable work) {
    BusReporter bus = reporter().bus();
    Runnable inner = causedByErrorListener ? () -> bus.errors().within(work) : work;
    if (causedByUnheardHook) {
      bus.unheard().within(inner);
    } else {
      inner.run();
    }
  }

  NestingGuard.@Nullable Trail trail() {
    return trail;
  }

  @Nullable UnaryOperator<Runnable> context() {
    return context;
  }

  /** Tells the hook for unheard events, unless a listener is owed this one. */
  void announceIfUnheard(@Nullable ListenerLink<L>[] links) {
    reportIfInGap(links);
    Hooks<Event<?>> hooks = reporter().bus().unheard();
    if (hooks.isEmpty()) {
      return;
    }
    for (ListenerLink<L> link : links) {
      if (link == null || epoch <= link.listener().lastEpoch()) {
        return;
      }
    }
    hooks.announceUnlessNested(eventForListener(true));
  }

  /** Tells the error listeners, or else the log, of a failure that the emitter may never see. */
  void report(Object listener, Throwable failure) {
    reporter().report(failing(listener, failure), failure, causedByErrorListener);
  }

  /** Notes that the emit has failed, and returns what stands for the listener in the report. */
  Object failing(Object listener, Throwable cause) {
    occurrence.failed(cause);
    return new FailedTurn(listener, EventValues.get().event(occurrence, payload, false));
  }

  /** Counts and reports that a listener was retired while the emit was under way. */
  EventDroppedException reportMissed(ListenerEntry retired) {
    return reportMissed(Objects.requireNonNull(retired.retirement()));
  }

  private EventDroppedException reportMissed(String reason) {
    EventDroppedException drop = reporter().dropped(reason, null);
    report(EventReporter.CLOSED_LISTENER, drop);
    return drop;
  }

  /** Counts a drop among some losses, and describes it. */
  EventDroppedException lose(Losses losses) {
    losses.add(this);
    return reporter().dropped(losses.reason(), losses.cause());
  }

  @Override
  public String name() {
    return event.name();
  }

  @Override
  public Object key() {
    if (key == null) {
      key = Objects.requireNonNullElse(Keys.comparable(event.row().key(payload)), this);
    }
    return key;
  }

  @Override
  public long epoch() {
    return epoch;
  }

  @Override
  public void countQueued(int change) {
    reporter().countQueued(change);
  }
}
