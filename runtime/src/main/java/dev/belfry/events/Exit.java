package dev.belfry.events;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/**
 * Lets queued events through while the JVM exits, for the {@code closeTimeout} of each bus. It
 * closes none, because the application's own shutdown hooks may still use them.
 */
final class Exit {
  /** The buses that have run out of time, and are not waited for again. */
  private static final Set<Queues> OVERDUE = ConcurrentHashMap.newKeySet();

  private Exit() {}

  /** For the shutdown hook: waits, and then drops what is left. */
  static void drain(Supplier<List<Queues>> busy) {
    await(busy, true);
  }

  /** The JVM halts when its last hook ends, so from now on each emitter waits for its own event. */
  static void awaitLateEvent(Supplier<List<Queues>> busy) {
    // What a listener emits is awaited by whoever awaits that listener.
    if (Worker.eventHere() == null) {
      await(() -> busy.get().stream().filter(bus -> !OVERDUE.contains(bus)).toList(), false);
    }
  }

  /** Looks for the busy buses again and again, since a listener on one may emit on another. */
  private static void await(Supplier<List<Queues>> busy, boolean dropping) {
    long start = System.nanoTime();
    Set<Queues> overdue = new HashSet<>();
    while (!Thread.currentThread().isInterrupted()) {
      List<Queues> buses = busy.get().stream().filter(bus -> !overdue.contains(bus)).toList();
      List<SerialQueue> moving = new Drain(buses, task -> true).busy();
      Optional<Queues> first =
          buses.stream()
              .filter(bus -> bus.all().stream().anyMatch(moving::contains))
              .min(Comparator.comparing(bus -> bus.closeTimeout));
      if (first.isPresent()) {
        Queues bus = first.get();
        if (!awaitBus(bus, start + bus.closeTimeout.toNanos(), dropping)) {
          overdue.add(bus);
        }
      } else if (busy.get().stream()
          .allMatch(bus -> buses.contains(bus) || overdue.contains(bus))) {
        return;
      }
    }
  }

  private static boolean awaitBus(Queues bus, long deadline, boolean dropping) {
    Losses losses = new Losses("the JVM exited first", null);
    Set<Event<?>> left = new HashSet<>();
    boolean drained =
        new Drain(List.of(bus), task -> true)
            .await(
                deadline,
                idle -> {
                  // Another hook may be closing this bus with more time, and will account for it.
                  boolean alone = dropping && bus.drains.get() == 1;
                  for (SerialQueue queue : idle ? List.<SerialQueue>of() : bus.all()) {
                    if (alone) {
                      queue.abandonAll(losses);
                    } else {
                      queue.pending().forEach(task -> left.add(task.event()));
                    }
                  }
                });
    if (!drained && (OVERDUE.add(bus) || dropping)) {
      left.addAll(losses.events());
      warn(
          "The JVM is exiting, and "
              + bus
              + (left.isEmpty()
                  ? " has a listener still running."
                  : " has events undelivered: " + Losses.tally(List.copyOf(left)) + "."));
    }
    losses.report();
    return drained;
  }

  /** The JDK's logging has a shutdown hook of its own, after which it prints nothing. */
  @SuppressWarnings("SystemOut")
  private static void warn(String message) {
    System.err.println(message);
    Failures.warn(message);
  }
}
