package dev.belfry.events;

import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One emit, as a listener by pattern or by payload type sees it.
 *
 * @param <P> the payload's type
 */
public final class Event<P> {
  final Route<P, ?> route;
  private final P payload;

  /** Whether each listener gets a copy of the payload, which is then itself a copy. */
  private final boolean copies;

  private @Nullable Stamp<P> stamp;
  private boolean kept;

  /** The sticky value that this one has replaced. */
  @Nullable Event<?> displaced;

  /** The emit that {@link #stop} acts on, if this is a listener's own view of it. */
  private @Nullable Event<P> original;

  private boolean stopped;

  private @Nullable Identity identity;

  /** Whether the history is to pass this event over. Set while it is queued, under that lock. */
  boolean forgotten;

  // What travels with the emit to other threads.
  long epoch;
  NestingGuard.@Nullable Trail trail;
  boolean causedByErrorListener;
  boolean causedByUnheardHook;
  private boolean captured;
  private @Nullable UnaryOperator<Runnable> context;

  Event(Route<P, ?> route, P payload, boolean copies) {
    this.route = route;
    this.payload = payload;
    this.copies = copies;
  }

  /** Returns the event's full name, such as {@code order.item.added}. */
  public String name() {
    return route.row.name();
  }

  /** Returns the segments of the name. */
  public List<String> segments() {
    return route.segments;
  }

  /** Returns the name of the bus that carried the event. */
  public String channel() {
    return route.hub.settings.name;
  }

  /** Returns the payload record; for a name that no schema declares, the list of arguments. */
  public P payload() {
    return payload;
  }

  /** Returns the arguments in order, as an unmodifiable list that may hold nulls. */
  public List<@Nullable Object> args() {
    return Collections.unmodifiableList(Arrays.asList(route.row.arguments(payload)));
  }

  /** Returns the event's number in its bus's history, from 1, if the bus keeps it. */
  public OptionalLong sequence() {
    return stamp == null || stamp.sequence == 0
        ? OptionalLong.empty()
        : OptionalLong.of(stamp.sequence);
  }

  /** Returns when the event's delivery began, if the bus keeps it. */
  public Optional<Instant> time() {
    return Optional.ofNullable(stamp == null ? null : stamp.time);
  }

  /**
   * Keeps the listeners after this one from hearing this emit. It has no effect from a listener on
   * an executor or in a replay, since the others do not wait for those.
   */
  public void stop() {
    (original != null ? original : this).stopped = true;
  }

  /** Tells whether the event came from another process, through a bridge. */
  public boolean isRemote() {
    return identity != null && identity.remote;
  }

  /**
   * Returns a name that no other emit has. It is the same for each listener, in each process that
   * the event reaches through a bridge, and each time that it is delivered again. So a listener can
   * use it to do its work only once.
   */
  public String id() {
    return identity().id(route.hub);
  }

  /**
   * Returns 1, or for an event that a bridge delivers again, 1 more than its listeners' failures.
   */
  public int attempt() {
    return identity == null ? 1 : identity.attempt;
  }

  /** Marks an event that has come from another process, before anyone hears it. */
  void arrived(@Nullable String id, int attempt) {
    identity = new Identity(true, id, attempt);
  }

  private synchronized Identity identity() {
    if (identity == null) {
      identity = new Identity(false, null, 1);
    }
    return identity;
  }

  boolean isStopped() {
    return stopped;
  }

  boolean isKept() {
    return kept;
  }

  /** Gives the event a stamp that says more than an empty one, in case it is kept. */
  void prepare(Stamp<P> stamp) {
    this.stamp = stamp;
  }

  /** For an event that is kept. */
  Stamp<P> stamp() {
    return Objects.requireNonNull(stamp);
  }

  /** Notes that a listener's turn is over, so that a replay knows whom its stop has affected. */
  void noteTurnOf(int order) {
    if (stopped && stamp != null && stamp.stoppedAt == Long.MAX_VALUE) {
      stamp.earlier = History.lastHeard(displaced, order);
      stamp.stoppedAt = order;
    }
  }

  /** Numbers this event, and returns the form of it that a history keeps. */
  Event<P> keep(long sequence, Instant time) {
    if (stamp == null) {
      stamp = new Stamp<>(null, null);
    }
    stamp.sequence = sequence;
    stamp.time = time;
    Event<P> form = view(stamp.standIn != null ? stamp.standIn : payload, copies);
    form.kept = true;
    form.captured = true;
    return form;
  }

  /** Returns what one listener gets. One that is {@code late} cannot stop the emit. */
  Event<P> forListener(boolean late) {
    if (!copies && !late) {
      return this;
    }
    Event<P> view = view(copies ? route.copy(payload) : payload, false);
    view.original = late ? null : this;
    return view;
  }

  private Event<P> view(P payload, boolean copies) {
    Event<P> view = new Event<>(route, payload, copies);
    view.stamp = stamp;
    view.identity = identity();
    return view;
  }

  /** Notes what the emitting thread knows, before the event first leaves it. */
  void captureContext() {
    if (!captured) {
      captured = true;
      ContextHook hook = route.hub.settings.context;
      context = hook == null ? null : hook.capture();
      causedByErrorListener = route.hub.failures().listeners.isAnnouncing();
      causedByUnheardHook = route.hub.unheard != null && route.hub.unheard.isAnnouncing();
    }
  }

  @Nullable UnaryOperator<Runnable> context() {
    return context;
  }

  @Override
  public String toString() {
    return name() + args();
  }
}
