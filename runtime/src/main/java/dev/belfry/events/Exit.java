package dev.belfry.events;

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
enum Exit {
  /** The application's last thread has ended, and no shutdown hook has started yet. */
  BEFORE_THE_HOOKS,

  /** Belfry's shutdown hook, which is the first to know of a signal or of {@code System.exit}. */
  HOOK,

  /** An emit during the shutdown. The JVM halts when its last hook ends, so the emitter waits. */
  LATE_EMIT;

  /** Looks for the busy buses again and again, since a listener on one may emit on another. */
  void drain(Supplier<List<Queues>> watched) {
    long start = System.nanoTime();
    while (true) {
      List<Queues> buses = awaited(watched);
      List<SerialQueue> busy = new Drain(buses, task -> true).busy();
      Optional<Queues> first =
          buses.stream()
              .filter(bus -> bus.all().stream().anyMatch(busy::contains))
              .min(Comparator.comparing(bus -> bus.closeTimeout));
      if (first.isPresent()) {
        drain(first.get(), start);
      } else if (buses.containsAll(awaited(watched))) {
        return;
      }
    }
  }

  /** The hook does not repeat a wait that has just run out, and nor does a further emit. */
  private List<Queues> awaited(Supplier<List<Queues>> watched) {
    List<Queues> buses = new ArrayList<>(watched.get());
    buses.removeIf(
        bus ->
            bus.overdue.contains(this) || (this == HOOK && bus.overdue.contains(BEFORE_THE_HOOKS)));
    return buses;
  }

  private void drain(Queues bus, long start) {
    Set<Event<?>> left = new HashSet<>();
    boolean drained =
        new Drain(List.of(bus), task -> true)
            .await(
                start + bus.closeTimeout.toNanos(),
                idle ->
                    bus.all()
                        .forEach(queue -> queue.waiting().forEach(task -> left.add(task.event()))));
    if (!drained && bus.overdue.add(this)) {
      warn(
          "The JVM is exiting, and "
              + bus
              + (left.isEmpty()
                  ? " has a listener still running."
                  : " has events undelivered: " + Losses.tally(List.copyOf(left)) + ".")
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
    Failures.warn(message);
  }
}
