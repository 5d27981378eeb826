package dev.belfry.events.watch;

import dev.belfry.events.queue.Drain;
import dev.belfry.events.queue.QueueGroup;
import dev.belfry.events.queue.QueueLimit;
import dev.belfry.events.queue.SerialQueue;
import dev.belfry.support.Log;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** The queues of one bus, and what the {@link Watcher} has noted of them. */
public final class WatchedQueues implements QueueGroup.Observer {
  private final String bus;
  private final Duration closeTimeout;
  private final QueueGroup group;

  /** The steps of the JVM's exit that have waited in vain, since the queues were last idle. */
  private final Set<ExitDrain> overdue = ConcurrentHashMap.newKeySet();

  private final Map<SerialQueue, StallDetector> stalls =
      Collections.synchronizedMap(new WeakHashMap<>());
  private volatile boolean watched;

  public WatchedQueues(
      String bus, QueueLimit limit, @Nullable Executor executor, Duration closeTimeout) {
    this.bus = bus;
    this.closeTimeout = closeTimeout;
    this.group = new QueueGroup("belfry-" + bus, limit, executor, this);
  }

  public QueueGroup group() {
    return group;
  }

  Duration closeTimeout() {
    return closeTimeout;
  }

  @Override
  public void taskAdded() {
    if (!watched) {
      Watcher.add(this);
    }
  }

  @Override
  public void shutDown() {
    Watcher.remove(this);
  }

  void setWatched(boolean watched) {
    this.watched = watched;
  }

  boolean isIdle() {
    return Drain.ofAll(List.of(group)).busy().isEmpty();
  }

  /** Looks for queues that do not move. No user's code runs on this thread, bar the log. */
  void inspect(long now) {
    group.nudge(now);
    for (SerialQueue queue : group.all()) {
      stalls
          .computeIfAbsent(queue, first -> new StallDetector())
          .check(queue.state(), now)
          .ifPresent(news -> Log.EVENTS.warn(this + " " + news));
    }
  }

  boolean isOverdue(ExitDrain step) {
    return overdue.contains(step);
  }

  /** Tells whether this is news. */
  boolean noteOverdue(ExitDrain step) {
    return overdue.add(step);
  }

  void forgetOverdue() {
    overdue.clear();
  }

  @Override
  public String toString() {
    return "Bus '" + bus + "'";
  }
}
