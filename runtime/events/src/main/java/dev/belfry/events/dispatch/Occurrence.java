package dev.belfry.events.dispatch;

import dev.belfry.events.access.EmitFacts;
import dev.belfry.events.listeners.EventEntry;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Which emit an event is. Every delivery of it, and each listener's {@code Event}, shares this. */
class Occurrence<P> implements EmitFacts<P> {
  private final EventEntry<P, ?> event;
  private boolean stopped;

  /** Counts from 1 for an event from another process, and is 0 for one of this. */
  private int remoteAttempt;

  /** Made on demand, since most events are never asked. */
  private @Nullable String id;

  /** Its place in the history. An object apart, since most emits have none. */
  record Stamp(long sequence, Instant time) {}

  private @Nullable Stamp stamp;

  /** Null unless it was emitted in a transaction, and the bus had a reason to ask. */
  private @Nullable Commit commit;

  /** Guarded by this. */
  private @Nullable Consumer<Throwable> onFailure;

  Occurrence(EventEntry<P, ?> event) {
    this.event = event;
  }

  /** Marks it as having come from another process, before anyone hears it. */
  synchronized void arrived(@Nullable String id, int attempt) {
    this.id = id;
    this.remoteAttempt = attempt;
  }

  /** Gives it its place in the history, before anyone hears it. */
  void number(Stamp place) {
    stamp = place;
  }

  /** Marks it as having been emitted in a transaction, before anyone hears it. */
  void emittedIn(Commit transaction) {
    commit = transaction;
  }

  @Nullable Commit commit() {
    return commit;
  }

  @Override
  public boolean isInTransaction() {
    return commit != null;
  }

  @Override
  public void whenCommitted(Runnable action) {
    Objects.requireNonNull(commit).whenCommitted(action);
  }

  @Override
  public synchronized void whenFailed(Consumer<Throwable> action) {
    onFailure = onFailure == null ? action : onFailure.andThen(action);
  }

  /** Says that a listener has failed on it, or has missed it. */
  void failed(Throwable cause) {
    Consumer<Throwable> action;
    synchronized (this) {
      action = onFailure;
      onFailure = null;
    }
    if (action != null) {
      action.accept(cause);
    }
  }

  EventEntry<P, ?> entry() {
    return event;
  }

  boolean isStopped() {
    return stopped;
  }

  @Override
  public String name() {
    return event.name();
  }

  @Override
  public List<String> segments() {
    return event.segments();
  }

  @Override
  public String channel() {
    return event.parts().settings().name();
  }

  @Override
  public @Nullable Object[] arguments(P payload) {
    return event.row().arguments(payload);
  }

  @Override
  public OptionalLong sequence() {
    return stamp == null ? OptionalLong.empty() : OptionalLong.of(stamp.sequence);
  }

  @Override
  public Optional<Instant> time() {
    return Optional.ofNullable(stamp).map(Stamp::time);
  }

  @Override
  public void stop() {
    stopped = true;
  }

  @Override
  public boolean isRemote() {
    return remoteAttempt > 0;
  }

  @Override
  public synchronized String id() {
    if (id == null) {
      id = event.parts().nextEventId();
    }
    return id;
  }

  @Override
  public int attempt() {
    return Math.max(1, remoteAttempt);
  }
}
