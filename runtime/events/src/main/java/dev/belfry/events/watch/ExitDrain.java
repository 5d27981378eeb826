package dev.belfry.events.watch;

import dev.belfry.events.queue.Drain;
import dev.belfry.events.queue.Losses;
import dev.belfry.events.queue.SerialQueue;
import dev.belfry.events.queue.Task;
import dev.belfry.support.Log;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Lets queued events through as the JVM exits, for the {@code closeTimeout} of each bus, and logs
 * what is left. It closes and drops nothing, because the application's own hooks may yet see that
 * through.
 */
enum ExitDrain {
  /** The application's last thread has ended, and no shutdown hook has started yet. */
  BEFORE_THE_HOOKS,

  /** Belfry's shutdown hook, which is the first to know of a signal or of {@code System.exit}. */
  HOOK,

  /** An emit during the shutdown. The JVM halts when its last hook ends, so the emitter waits. */
  LATE_EMIT;

  /** Looks for the busy buses again and again, since a listener on one may emit on another. */
  void drain(Supplier<List<WatchedQueues>> watched) {
    long start = System.nanoTime();
    while (true) {
      List<WatchedQueues> buses = awaited(watched);
      List<SerialQueue> busy =
          Drain.ofAll(buses.stream().map(WatchedQueues::group).toList()).busy();
      Optional<WatchedQueues> first =
          buses.stream()
              .filter(bus -> bus.group().all().stream().anyMatch(busy::contains))
              .min(Comparator.comparing(WatchedQueues::closeTimeout));
      if (first.isPresent()) {
        drain(first.get(), start);
      } else if (buses.containsAll(awaited(watched))) {
        return;
      }
    }
  }

  /** The hook does not repeat a wait that has just run out, and nor does a further emit. */
  private List<WatchedQueues> awaited(Supplier<List<WatchedQueues>> watched) {
    List<WatchedQueues> buses = new ArrayList<>(watched.get());
    buses.removeIf(bus -> bus.isOverdue(this) || (this == HOOK && bus.isOverdue(BEFORE_THE_HOOKS)));
    return buses;
  }

  private void drain(WatchedQueues bus, long start) {
    Set<Task.Subject> left = new HashSet<>();
    boolean drained =
        Drain.ofAll(List.of(bus.group()))
            .await(
                start + bus.closeTimeout().toNanos(),
                idle ->
                    bus.group()
                        .all()
                        .forEach(
                            queue -> queue.waiting().forEach(task -> left.add(task.subject()))));
    if (!drained && bus.noteOverdue(this)) {
      warn(
          "The JVM is exiting, and "
              + bus
              + (left.isEmpty()
                  ? " has a listener still running."
                  : " has events undelivered: " + Losses.tally(left) + ".")
              + (this == LATE_EMIT
                  ? " Later events are not waited for, and may be lost too."
                  : ""));
    }
  }

  @SuppressWarnings("SystemOut")
  private void warn(String message) {
    if (this != BEFORE_THE_HOOKS) {
      // The JDK's logging has a shutdown hook of its own, after which it prints nothing.
      System.err.println(message);
    }
    Log.EVENTS.warn(message);
  }
}
