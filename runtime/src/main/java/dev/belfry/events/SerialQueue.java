package dev.belfry.events;

import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** A bounded queue whose tasks run on an executor one at a time, in order. */
final class SerialQueue {
  /** How many tasks run before a user's executor gets its thread back for other work. */
  private static final int TURN = 256;

  /** How often the worker looks for a next task before it leaves, since coming back costs more. */
  private static final int LOOKS = 4;

  /** The pause between looks, which lets an emitter get ahead and off the worker's cache lines. */
  private static final int SPINS = 64;

  private final Queues queues;
  private final Executor executor;
  private final Queue<Task> tasks = new ConcurrentLinkedQueue<>();
  private final Capacity capacity;

  /** Whether the executor has been asked to work on the queue. */
  private final AtomicBoolean scheduled = new AtomicBoolean();

  /** How many more tasks may run. The largest value means no limit. */
  private final AtomicLong demand;

  private volatile @Nullable Thread worker;

  /** Why a task was left undone when the bus closed, if one was. */
  volatile @Nullable EventDroppedException lostAtClose;

  SerialQueue(Queues queues, Executor executor, long demand) {
    this.queues = queues;
    this.executor = executor;
    this.demand = new AtomicLong(demand);
    this.capacity = new Capacity(this, queues.capacity);
  }

  /**
   * Adds a task.
   *
   * @throws EventDroppedException if the queue is full and the task cannot wait
   */
  void add(Task task) {
    Task evicted = null;
    while (evicted == null && !capacity.tryTake()) {
      switch (queues.overflow) {
        case BLOCK -> capacity.awaitRoom(task);
        case FAIL ->
            throw task.dropped("its queue is full, with " + queues.capacity + " waiting", null);
        case DROP_OLDEST -> evicted = tasks.poll();
      }
    }
    task.event().route.countQueued(1);
    tasks.add(task);
    if (evicted != null) {
      evicted.event().route.countQueued(-1);
      evicted.abandon(evicted.dropped("it was the oldest in a full queue", null));
    }
    schedule();
  }

  /** Lets {@code count} more tasks run. */
  void allow(long count) {
    demand.accumulateAndGet(count, (left, more) -> left + more < 0 ? Long.MAX_VALUE : left + more);
    schedule();
  }

  private boolean hasWork() {
    return demand.get() > 0 && !tasks.isEmpty();
  }

  private boolean claim() {
    return !scheduled.get() && hasWork() && scheduled.compareAndSet(false, true);
  }

  private void schedule() {
    while (claim()) {
      queues.starts.increment();
      try {
        executor.execute(this::work);
        return;
      } catch (RuntimeException | OutOfMemoryError refusal) {
        // Abandoned only once the queue is free again, since their listeners may emit.
        List<Task> refused = takeAll();
        scheduled.set(false);
        refused.forEach(task -> task.abandon(task.dropped("its executor refused it", refusal)));
      }
    }
  }

  private void work() {
    int turn = Math.min(TURN, queues.capacity);
    int left = turn;
    do {
      worker = Thread.currentThread();
      for (Task task = next(); task != null; task = next()) {
        try {
          task.run();
        } catch (Throwable failure) {
          task.abandon(failure);
        }
        if (--left == 0) {
          if (!queues.isOwn(executor) && new Handover().succeeds()) {
            return;
          }
          left = turn;
        }
      }
      worker = null;
      scheduled.set(false);
    } while (claim());
  }

  private @Nullable Task next() {
    long allowed = demand.get();
    Task task = allowed > 0 ? take() : null;
    for (int look = 0; task == null && allowed > 0 && look < LOOKS; look++) {
      for (int spin = 0; spin < SPINS; spin++) {
        Thread.onSpinWait();
      }
      task = take();
    }
    if (task != null && allowed != Long.MAX_VALUE) {
      demand.updateAndGet(left -> left == Long.MAX_VALUE ? left : left - 1);
    }
    return task;
  }

  private @Nullable Task take() {
    Task task = tasks.poll();
    if (task != null) {
      task.event().route.countQueued(-1);
      capacity.release();
    }
    return task;
  }

  /** Gives up on the tasks that are left when the bus closes, and returns their events. */
  List<Event<?>> abandonAll() {
    List<Event<?>> left = new ArrayList<>();
    for (Task task : takeAll()) {
      EventDroppedException cause = task.dropped("its bus was closed first", null);
      lostAtClose = cause;
      task.abandon(cause);
      left.add(task.event());
    }
    return left;
  }

  private List<Task> takeAll() {
    List<Task> all = new ArrayList<>();
    for (int left = queues.capacity; left > 0; left--) {
      Task task = take();
      if (task == null) {
        break;
      }
      all.add(task);
    }
    return all;
  }

  /** Returns the thread that is running the tasks now, if one is. */
  @Nullable Thread worker() {
    return worker;
  }

  /** Tells whether the executor has been asked for a thread and has not given one yet. */
  boolean isUnattended() {
    return scheduled.get() && worker == null;
  }

  boolean isIdle() {
    return capacity.isUnused() && !scheduled.get();
  }

  boolean isFull() {
    return capacity.isFull();
  }

  /** Sends the work to the back of the executor's line, unless that would only deepen the stack. */
  private final class Handover implements Runnable {
    private final Thread from = Thread.currentThread();
    private boolean submitting = true;
    private boolean cameStraightBack;

    boolean succeeds() {
      worker = null;
      try {
        executor.execute(this);
      } catch (RuntimeException refusal) {
        // The executor is full or shutting down, so this thread finishes the queue.
        cameStraightBack = true;
      }
      submitting = false;
      if (cameStraightBack) {
        worker = from;
      }
      return !cameStraightBack;
    }

    @Override
    public void run() {
      if (Thread.currentThread().equals(from) && submitting) {
        cameStraightBack = true;
      } else {
        work();
      }
    }
  }
}
