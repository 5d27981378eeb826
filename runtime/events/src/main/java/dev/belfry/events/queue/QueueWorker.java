package dev.belfry.events.queue;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Gets an executor to run one queue, on one thread at a time, and notices when it does not. */
final class QueueWorker {
  /** How long an executor may sit on the work before that counts against it. */
  static final long PATIENCE_SECONDS = 5;

  /** How many tasks run before a user's executor gets its thread back for other work. */
  private static final int BATCH = 256;

  /** How often the worker looks for a next task before it leaves, since coming back costs more. */
  private static final int LOOKS = 4;

  /** The pause between looks, which lets a producer get ahead and off the worker's cache lines. */
  private static final int SPINS = 64;

  /** A queue that this thread is running, inside those that it was running already. */
  private record Frame(SerialQueue queue, @Nullable Frame outer) {}

  private static final ThreadLocal<Frame> FRAME = new ThreadLocal<>();

  private final SerialQueue queue;
  private final Executor executor;
  private final boolean ownPool;

  /** The executor, if it can say whether it has been shut down. */
  private volatile @Nullable ExecutorService service;

  /** Whether a thread is working on the queue, or the executor has been asked for one. */
  private final AtomicBoolean scheduled = new AtomicBoolean();

  /** What the executor has been given and has not started. Whoever takes it does the work. */
  private final AtomicReference<@Nullable Submission> submitted = new AtomicReference<>();

  QueueWorker(SerialQueue queue, Executor executor, boolean ownPool) {
    this.queue = queue;
    this.executor = executor;
    this.ownPool = ownPool;
    this.service = !ownPool && executor instanceof ExecutorService known ? known : null;
  }

  /** Returns the queues that this thread is running, the innermost first. */
  static List<SerialQueue> queuesHere() {
    List<SerialQueue> queues = new ArrayList<>();
    for (Frame frame = FRAME.get(); frame != null; frame = frame.outer) {
      queues.add(frame.queue);
    }
    return queues;
  }

  /** Returns the task that this thread is running, if any. */
  static @Nullable Task taskHere() {
    Frame frame = FRAME.get();
    return frame == null ? null : frame.queue.current();
  }

  private boolean claim() {
    return !scheduled.get() && queue.hasWork() && scheduled.compareAndSet(false, true);
  }

  /** Sees to it that the queue's work is done, or else dropped and reported. */
  void schedule() {
    while (claim()) {
      Throwable refusal = new Submission(null).submit();
      if (refusal == null) {
        return;
      }
      giveUp(new Losses("its executor refused it", refusal));
    }
    attend();
  }

  private void giveUp(Losses losses) {
    queue.abandon(losses);
    // Before the reports, which may add tasks.
    scheduled.set(false);
    losses.report();
  }

  /** Tells whether a thread works on the queue, or one has been asked for. */
  boolean isScheduled() {
    return scheduled.get();
  }

  boolean isWaitingForAThread() {
    return submitted.get() != null;
  }

  /** Tells whether {@link #attend} has anything to do. */
  boolean needsAttention() {
    Submission waiting = submitted.get();
    return waiting != null && (hasEnded(true) || System.nanoTime() - waiting.askAgainAt >= 0);
  }

  /** Deals with an executor that took the work and may have discarded it. */
  void attend() {
    Submission waiting = submitted.get();
    if (waiting == null || !needsAttention()) {
      return;
    }
    Losses losses =
        hasEnded(true) ? new Losses("its executor was shut down", null) : waiting.askAgain();
    if (losses != null && submitted.compareAndSet(waiting, null)) {
      giveUp(losses);
      schedule();
    }
  }

  /** Tells whether the executor is known to be shut down, or even to have terminated. */
  private boolean hasEnded(boolean terminated) {
    ExecutorService known = service;
    try {
      return known != null && (terminated ? known.isTerminated() : known.isShutdown());
    } catch (RuntimeException forbidden) { // A container's executor keeps its lifecycle to itself.
      service = null;
      return false;
    }
  }

  /** Tells whether the executor has given no thread for too long, counting from a given time. */
  boolean isUnattended(long since, long now) {
    Submission waiting = submitted.get();
    return waiting != null
        && Math.min(now - since, now - waiting.askedAt) > SECONDS.toNanos(PATIENCE_SECONDS);
  }

  /**
   * For a thread that waits for the queue: does a batch of its work, if this is a thread that the
   * executor has lent to another queue and may need for this one. Tells whether it did.
   */
  boolean help(BooleanSupplier enough) {
    Submission waiting = submitted.get();
    boolean helping =
        waiting != null
            && !ownPool
            && queuesHere().stream().anyMatch(other -> other.worker().executor == executor)
            && submitted.compareAndSet(waiting, null);
    if (helping) {
      work(enough);
    }
    return helping;
  }

  /** No task sees an interrupt from before it. The thread's owner gets that back at the end. */
  private void work(BooleanSupplier enough) {
    Frame outer = FRAME.get();
    FRAME.set(new Frame(queue, outer));
    boolean interrupted = takeInterrupt();
    try {
      int left = BATCH;
      do {
        while (queue.runNext() || (awaitWork() && queue.runNext())) {
          interrupted |= takeInterrupt();
          if (--left == 0 || enough.getAsBoolean()) {
            if (!ownPool && handOver()) {
              return;
            }
            left = BATCH;
          }
        }
        queue.rest();
        scheduled.set(false);
      } while (claim());
    } finally {
      if (outer == null) {
        FRAME.remove();
      } else {
        FRAME.set(outer);
      }
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /**
   * Clears the interrupt. On an executor that is shut down it is taken for that of {@code
   * shutdownNow}, which means that nothing more should run.
   */
  private boolean takeInterrupt() {
    boolean interrupted = Thread.interrupted();
    if (interrupted && hasEnded(false)) {
      Losses losses = new Losses("its executor was shut down", null);
      queue.abandon(losses);
      losses.report();
    }
    return interrupted;
  }

  private boolean awaitWork() {
    for (int look = 0; !queue.hasWork(); look++) {
      if (look == LOOKS) {
        return false;
      }
      for (int spin = 0; spin < SPINS; spin++) {
        Thread.onSpinWait();
      }
    }
    return true;
  }

  /**
   * Sends the work to the back of the executor's line, unless it refuses or runs it on the spot.
   */
  private boolean handOver() {
    // One that is shut down may discard it in silence, though it lets this thread finish.
    if (hasEnded(false)) {
      return false;
    }
    queue.rest();
    Submission next = new Submission(Thread.currentThread());
    return next.submit() == null && !next.cameStraightBack;
  }

  /** One request for a thread. It does the work at most once, however often it is run. */
  private final class Submission implements Runnable {
    /** The worker that is handing over, while it does. Working on there would deepen its stack. */
    private volatile @Nullable Thread from;

    private final long askedAt = System.nanoTime();
    private volatile long askAgainAt = askedAt + SECONDS.toNanos(1);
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

    /** Asks ever more seldom, so as not to fill a busy pool. Returns any reason to give up. */
    @Nullable Losses askAgain() {
      long now = System.nanoTime();
      askAgainAt = now + Math.max(SECONDS.toNanos(1), (now - askedAt) / 2);
      try {
        executor.execute(this);
        return null;
      } catch (RuntimeException refusal) {
        // It may only be busy, and yet run what it took. A service says when it never will.
        boolean gone = service == null && isUnattended(askedAt, now);
        return gone ? new Losses("its executor refused it", refusal) : null;
      }
    }

    @Override
    public void run() {
      if (submitted.compareAndSet(this, null)) {
        if (Thread.currentThread().equals(from)) {
          cameStraightBack = true;
        } else {
          work(() -> false);
        }
      }
    }
  }
}
