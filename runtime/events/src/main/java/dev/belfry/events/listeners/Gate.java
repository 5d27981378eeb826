package dev.belfry.events.listeners;

import dev.belfry.events.queue.QueueGroup;
import dev.belfry.events.setup.BusSettings;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Whether a bus takes emits: it may be paused, closing or closed. The registry makes each change.
 */
public final class Gate {
  private final BusSettings bus;

  /** The views that have paused the bus, and null if it has itself. */
  private final List<@Nullable ViewScope> pausers = new ArrayList<>();

  private volatile boolean paused;

  /** Once closing has begun: the queues whose listeners may still use the bus. */
  private volatile @Nullable List<QueueGroup> draining;

  private volatile boolean closed;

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

  void pause(@Nullable ViewScope through) {
    if (!pausers.contains(through)) {
      pausers.add(through);
    }
    paused = true;
  }

  /** Ends the pauses that came through a view, or all, and tells whether there were any. */
  boolean resume(@Nullable ViewScope through) {
    boolean any = pausers.removeIf(pauser -> ViewScope.reaches(through, pauser));
    paused = !pausers.isEmpty();
    return any;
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
