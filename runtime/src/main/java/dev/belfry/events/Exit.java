package dev.belfry.events;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Lets queued events through as the JVM exits, for the {@code closeTimeout} of each bus. It closes
 * none, because the application's own shutdown hooks may still use them.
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
    Set<Queues> givenUp = new HashSet<>();
    while (true) {
      List<Queues> buses = new ArrayList<>(watched.get());
      buses.removeAll(givenUp);
      List<SerialQueue> busy = new Drain(buses, task -> true).busy();
      Optional<Queues> first =
          buses.stream()
              .filter(bus -> bus.all().stream().anyMatch(busy::contains))
              .min(Comparator.comparing(bus -> bus.closeTimeout));
      if (first.isPresent()) {
        if (!drain(first.get(), start)) {
          givenUp.add(first.get());
        }
      } else if (watched.get().stream()
          .allMatch(bus -> buses.contains(bus) || givenUp.contains(bus))) {
        return;
      }
    }
  }

  private boolean drain(Queues bus, long start) {
    if (bus.overdue && this == LATE_EMIT) {
      return false;
    }
    Losses losses = new Losses("the JVM exited first", null);
    Set<Event<?>> left = new HashSet<>();
    long deadline = start + (bus.overdue ? 0 : bus.closeTimeout.toNanos());
    if (new Drain(List.of(bus), task -> true)
        .await(
            deadline,
            idle -> {
              if (!idle) {
                sweep(bus, losses, left);
              }
            })) {
      return true;
    }
    left.addAll(losses.events());
    if (!left.isEmpty()) {
      warn(bus + " has events undelivered: " + Losses.tally(List.copyOf(left)) + ".");
    } else if (!bus.overdue) {
      warn(bus + " has a listener still running.");
    }
    bus.overdue = true;
    losses.report();
    return false;
  }

  /** Drops what is left, unless another thread may yet see it through; then only lists it. */
  private void sweep(Queues bus, Losses losses, Set<Event<?>> left) {
    boolean last = this != LATE_EMIT && bus.drains.get() == 1;
    for (SerialQueue queue : bus.all()) {
      if (last) {
        queue.abandonAll(losses);
      } else {
        queue.pending().forEach(task -> left.add(task.event()));
      }
    }
  }

  @SuppressWarnings("SystemOut")
  private void warn(String news) {
    String message = "The JVM is exiting, and " + news;
    if (this != BEFORE_THE_HOOKS) {
      // The JDK's logging has a shutdown hook of its own, after which it prints nothing.
      System.err.println(message);
    }
    Failures.warn(message);
  }
}
