package dev.belfry.events;

import dev.belfry.checks.Futures;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A bounded queue whose tasks run on an executor one at a time, in order. */
final class SerialQueue {
  /** How many tasks run before a user's executor gets its thread back for other work. */
  private static final int TURN = 256;

  /** How often the worker looks for a next task before it leaves, since coming back costs more. */
  private static final int LOOKS = 4;

  /** The pause between looks, which lets an emitter get ahead and off the worker's cache lines. */
  private static final int SPINS = 64;

  /** How long an executor may sit on the work before it is asked again, in case it discarded it. */
  private static final long ASK_AGAIN_NANOS = 1_000_000_000;

  final Executor executor;
  private final Queues queues;
  private final Queue<Task> tasks = new ConcurrentLinkedQueue<>();
  private final Capacity capacity;

  /** Whether a thread is working on the queue, or the executor has been asked for one. */
  private final AtomicBoolean scheduled = new AtomicBoolean();

  /** What the executor has been given and has not started. Whoever takes it is the worker. */
  private final AtomicReference<@Nullable Submission> submitted = new AtomicReference<>();

  /** How many more tasks may run. The largest value means no limit. */
  private final AtomicLong demand;

  /** A task that has begun, and holds up the rest until it is {@link #resumable}. */
  private final AtomicReference<@Nullable Task> suspended = new AtomicReference<>();

  private volatile boolean resumable;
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
    if (queues.isAbandoned()) {
      abandonAll();
    }
    schedule();
  }

  /** Lets {@code count} more tasks run. */
  void allow(long count) {
    demand.accumulateAndGet(count, (left, more) -> left + more < 0 ? Long.MAX_VALUE : left + more);
    schedule();
  }

  /** For the running task: runs nothing more until a future has ended, and then this task again. */
  void suspend(Task task, CompletableFuture<?> until) {
    resumable = false;
    suspended.set(task);
    Futures.whenEnded(
        until,
        () -> {
          resumable = true;
          schedule();
        });
  }

  private boolean claim() {
    boolean claimed =
        !scheduled.get()
            && (suspended.get() != null ? resumable : demand.get() > 0 && !tasks.isEmpty())
            && scheduled.compareAndSet(false, true);
    if (claimed) {
      queues.starts.increment();
    }
    return claimed;
  }

  private void schedule() {
    while (claim()) {
      Throwable refusal = new Submission(null).submit();
      if (refusal == null) {
        return;
      }
      // Abandoned only once the queue is free again, since error listeners may emit.
      List<Task> refused = takeAll();
      scheduled.set(false);
      refused.forEach(task -> task.abandon(task.dropped("its executor refused it", refusal)));
    }
    askAgainIfIgnored();
  }

  private void askAgainIfIgnored() {
    Submission waiting = submitted.get();
    if (waiting != null && System.nanoTime() - waiting.askedAt > ASK_AGAIN_NANOS) {
      waiting.askedAt = System.nanoTime();
      try {
        executor.execute(waiting);
      } catch (RuntimeException stillBusy) {
        // It took the work once and may yet run it. If not, a full queue or the close will say so.
      }
    }
  }

  /** For a thread that waits for room: does the work itself if it is one that the executor lent. */
  void help() {
    Submission waiting = submitted.get();
    if (waiting != null && queues.isWorkerOf(executor) && submitted.compareAndSet(waiting, null)) {
      work();
    }
    askAgainIfIgnored();
  }

  private void work() {
    int left = TURN;
    do {
      worker = Thread.currentThread();
      for (Task task = next(); task != null; task = next()) {
        try {
          task.run();
        } catch (Throwable failure) {
          task.abandon(failure);
        }
        if (--left == 0) {
          if (!queues.isOwn(executor) && handOver()) {
            return;
          }
          left = TURN;
        }
      }
      worker = null;
      scheduled.set(false);
    } while (claim());
  }

  /**
   * Sends the work to the back of the executor's line, unless it refuses or runs it on the spot.
   */
  private boolean handOver() {
    worker = null;
    Submission next = new Submission(Thread.currentThread());
    boolean gone = next.submit() == null && !next.cameStraightBack;
    if (!gone) {
      worker = Thread.currentThread();
    }
    return gone;
  }

  private @Nullable Task next() {
    if (suspended.get() != null) {
      return resumable ? suspended.getAndSet(null) : null;
    }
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
    return Stream.concat(
            Stream.ofNullable(suspended.getAndSet(null)),
            Stream.generate(this::take).limit(queues.capacity).takeWhile(Objects::nonNull))
        .toList();
  }

  /** Returns the thread that is running the tasks now, if one is. */
  @Nullable Thread worker() {
    return worker;
  }

  /** Tells whether the executor has been asked for a thread and has not given one yet. */
  boolean isUnattended() {
    return submitted.get() != null;
  }

  boolean isIdle() {
    return capacity.isUnused() && !scheduled.get() && suspended.get() == null;
  }

  boolean isFull() {
    return capacity.isFull();
  }

  /** One request for a thread. It does the work at most once, however often it is run. */
  private final class Submission implements Runnable {
    /** The worker that is handing over, while it does. Working on there would deepen its stack. */
    private volatile @Nullable Thread from;

    private volatile long askedAt = System.nanoTime();
    private boolean cameStraightBack;

    Submission(@Nullable Thread from) {
      this.from = from;
    }

    /** Returns the executor's refusal, unless another thread has taken the work on all the same. */
    @Nullable Throwable submit() {
      submitted.set(this);
      try {
        executor.execute(this);
        return null;
      } catch (RuntimeException | OutOfMemoryError refusal) {
        return submitted.compareAndSet(this, null) ? refusal : null;
      } finally {
        from = null;
      }
    }

    @Override
    public void run() {
      if (submitted.compareAndSet(this, null)) {
        if (Thread.currentThread().equals(from)) {
          cameStraightBack = true;
        } else {
          work();
        }
      }
    }
  }
}
