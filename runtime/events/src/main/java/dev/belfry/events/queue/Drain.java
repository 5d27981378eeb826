package dev.belfry.events.queue;

import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * A wait for some of the tasks of some groups. It looks at all their queues in one moment, because
 * a task in one can hand work to another. It does not wait for a queue that this thread is running.
 */
public final class Drain {
  /** Taken before any thread holds the locks of several queues, so their order does not matter. */
  private static final ReentrantLock SEVERAL = new ReentrantLock();

  /** How long an interrupted thread goes on waiting for queues that stand still. */
  private static final long STANDSTILL_NANOS = SECONDS.toNanos(1);

  private final Supplier<List<SerialQueue>> queues;
  private final Predicate<Task> awaited;
  private final List<SerialQueue> here = QueueWorker.queuesHere();

  private boolean interrupted;
  private long moves = -1;
  private long movedAt;

  public Drain(List<QueueGroup> groups, Predicate<Task> awaited) {
    this(() -> groups.stream().flatMap(group -> group.all().stream()).toList(), awaited);
  }

  /** Makes a wait that looks only at some queues, which are asked for anew at each look. */
  public Drain(Supplier<List<SerialQueue>> queues, Predicate<Task> awaited) {
    this.queues = queues;
    this.awaited = awaited;
  }

  /** Makes a wait for every task. */
  public static Drain ofAll(List<QueueGroup> groups) {
    return new Drain(groups, task -> true);
  }

  public static long deadline(Duration limit) {
    return System.nanoTime() + limit.toNanos();
  }

  /** Returns the queues that have such tasks now. */
  public List<SerialQueue> busy() {
    return frozen(this::withTasks);
  }

  /** Waits until the tasks have ended, and tells whether they have. An interrupt ends the wait. */
  public boolean awaitInterruptibly(long deadline) {
    return await(deadline, false, ended -> {});
  }

  /** Like {@link #await(long, Consumer)}, with nothing to do at the end. */
  public boolean await(long deadline) {
    return await(deadline, ended -> {});
  }

  /**
   * Waits until the tasks have ended, and tells whether they have. An interrupt, which is often the
   * very request to shut down, ends the wait only if the queues stand still.
   *
   * @param last runs at the end with every queue locked, and is told whether no task at all is left
   */
  public boolean await(long deadline, Consumer<Boolean> last) {
    return await(deadline, true, last);
  }

  private boolean await(long deadline, boolean patient, Consumer<Boolean> last) {
    try {
      for (long pause = MICROSECONDS.toNanos(50); ; pause = longer(pause)) {
        interrupted |= Thread.interrupted();
        Look look = frozen(() -> look(deadline, patient, last));
        if (look.over) {
          return here.containsAll(look.busy);
        }
        for (SerialQueue queue : look.busy) {
          queue.worker().help(() -> System.nanoTime() - deadline >= 0);
        }
        LockSupport.parkNanos(Math.min(pause, deadline - System.nanoTime()));
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private static long longer(long pause) {
    return Math.min(pause * 2, MILLISECONDS.toNanos(2));
  }

  private record Look(List<SerialQueue> busy, boolean over) {}

  private Look look(long deadline, boolean patient, Consumer<Boolean> last) {
    List<SerialQueue> busy = withTasks();
    boolean over =
        here.containsAll(busy)
            || System.nanoTime() - deadline >= 0
            || (interrupted && (!patient || standStill(busy)));
    if (over) {
      last.accept(busy.isEmpty());
    }
    return new Look(busy, over);
  }

  private boolean standStill(List<SerialQueue> busy) {
    long now = System.nanoTime();
    long seen = busy.stream().mapToLong(queue -> queue.state().moves()).sum();
    if (seen != moves) {
      moves = seen;
      movedAt = now;
    }
    return now - movedAt >= STANDSTILL_NANOS;
  }

  private List<SerialQueue> withTasks() {
    return queues.get().stream().filter(queue -> queue.has(awaited)).toList();
  }

  private <T> T frozen(Supplier<T> look) {
    SEVERAL.lock();
    try {
      List<SerialQueue> locked = queues.get();
      locked.forEach(SerialQueue::lock);
      try {
        return look.get();
      } finally {
        locked.forEach(SerialQueue::unlock);
      }
    } finally {
      SEVERAL.unlock();
    }
  }
}
