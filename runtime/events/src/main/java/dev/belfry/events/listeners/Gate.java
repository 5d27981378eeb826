package dev.belfry.events.listeners;

import dev.belfry.events.queue.QueueGroup;
import dev.belfry.events.setup.BusSettings;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Whether a bus takes emits: it may be paused, closing or closed. The registry makes each change.
 */
public final class Gate {
  private final BusSettings bus;

  /** The views that have paused the bus, and null if it has itself. */
  private final Set<@Nullable Object> pausers = new HashSet<>();

  private volatile boolean paused;

  /** Once closing has begun: the queues whose listeners may still use the bus. */
  private volatile @Nullable List<QueueGroup> draining;

  private volatile boolean closed;
  private boolean watchesUnheard;

  Gate(BusSettings bus) {
    this.bus = bus;
  }

  public boolean isPaused() {
    return paused;
  }

  /** Tells whether closing has stopped waiting for queued events. */
  public boolean isClosed() {
    return closed;
  }

  public boolean isWideOpen() {
    return !paused && draining == null;
  }

  /** Refuses an emit of the named event, or else a subscription, on a closed bus. */
  public void checkOpen(@Nullable String event) {
    List<QueueGroup> queues = draining;
    if (queues != null && (closed || queues.stream().noneMatch(QueueGroup::runsHere))) {
      throw refusal(event);
    }
  }

  public IllegalStateException refusal(@Nullable String event) {
    return new IllegalStateException(
        bus
            + " is closed, so "
            + (event == null ? "it takes no more listeners." : "'" + event + "' was not emitted."));
  }

  void pause(@Nullable Object view) {
    pausers.add(view);
    paused = true;
  }

  /** Ends the pauses that came through some views, or all if that is null. */
  void resume(@Nullable Collection<?> views) {
    if (views == null) {
      pausers.clear();
    } else {
      views.forEach(pausers::remove);
    }
    paused = !pausers.isEmpty();
  }

  /** Says that an emit with no listener is news from now on. */
  void watchUnheard() {
    watchesUnheard = true;
  }

  boolean watchesUnheard() {
    return watchesUnheard;
  }

  void refuseAllBut(List<QueueGroup> queues) {
    if (draining == null) {
      draining = queues;
    }
  }

  void markClosed() {
    closed = true;
  }
}
