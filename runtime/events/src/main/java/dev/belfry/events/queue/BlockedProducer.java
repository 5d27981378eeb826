package dev.belfry.events.queue;

import static java.util.concurrent.TimeUnit.MINUTES;

import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** A thread that is parked with its task, until a full queue takes the task off its hands. */
final class BlockedProducer implements Wait {
  /** Only a net under {@link QueueGroup#nudge}, whose thread may have failed to start. */
  private static final long LONGEST_PARK_NANOS = MINUTES.toNanos(1);

  /** About a quarter of the time that the fastest task takes. */
  private static final long NAP_NANOS_PER_PLACE = 25;

  private static final int PLACES_WORTH_A_NAP = 2048;
  private static final long LONGEST_NAP_NANOS = 200_000;

  private final Task task;
  private final SerialQueue queue;
  private final Thread thread = Thread.currentThread();
  private final long since = System.nanoTime();
  private volatile boolean relieved;

  /**
   * The length of a first, short park, from which the thread is not woken. That spares the worker a
   * system call, and lets the producer add in runs.
   */
  private volatile long nap;

  BlockedProducer(SerialQueue queue, Task task, int places) {
    this.nap =
        places < PLACES_WORTH_A_NAP ? 0 : Math.min(places * NAP_NANOS_PER_PLACE, LONGEST_NAP_NANOS);
    this.queue = queue;
    this.task = task;
  }

  Task task() {
    return task;
  }

  /** Parks until the task has been taken, and returns null; or else returns why it cannot wait. */
  @Nullable String await() {
    try (Deadlocks.Blocking blocking = new Deadlocks.Blocking(this)) {
      String cycle = blocking.cycle();
      if (cycle != null) {
        return "its queue is full, and only this thread could make room in it: " + cycle;
      }
      LockSupport.parkNanos(queue, nap);
      nap = 0;
      while (!relieved) {
        if (thread.isInterrupted()) {
          return "the thread was interrupted while it waited for room in the queue";
        }
        if (queue.worker().needsAttention()) {
          queue.worker().attend();
        } else if (!isInVain(System.nanoTime())) {
          LockSupport.parkNanos(queue, LONGEST_PARK_NANOS);
        } else if (!queue.worker().help(() -> relieved)) {
          return "its queue is full, and its executor has not run it for "
              + QueueWorker.PATIENCE_SECONDS
              + " seconds";
        }
      }
      return null;
    }
  }

  /** The executor may need the very thread that waits, so it is not waited for without end. */
  boolean isInVain(long now) {
    return queue.worker().isUnattended(since, now);
  }

  void wake() {
    LockSupport.unpark(thread);
  }

  void relieve() {
    relieved = true;
    if (nap == 0) {
      wake();
    }
  }

  @Override
  public List<Wait> needs() {
    return relieved ? List.of() : List.of(queue);
  }

  @Override
  public String name() {
    return task.subject().name();
  }
}
