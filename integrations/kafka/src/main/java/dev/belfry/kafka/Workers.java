package dev.belfry.kafka;

import dev.belfry.messages.bridge.JobLines;
import dev.belfry.support.Daemons;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Runs the jobs of some lines on as few threads as keep them moving. Quick jobs are best left to
 * one thread. While jobs are slow, each thread that starts one calls another, and a timer calls one
 * whenever none has been started for a moment.
 */
final class Workers {
  private static final long SLOW_NANOS = 50_000;
  private static final long MOMENT_NANOS = 1_000_000;

  /** So that looking at many lines that must wait takes only a small part of the time. */
  private static final long REST_FOR_EACH_NANOS = 10_000;

  private static final ThreadLocal<@Nullable Workers> HERE = new ThreadLocal<>();

  private final JobLines<Job> lines = new JobLines<>();
  private final ExecutorService pool =
      Executors.newCachedThreadPool(Daemons.inheriting("belfry-kafka-deliver"));
  private final Thread timer = Daemons.inheriting("belfry-kafka-timer").newThread(this::keepTime);
  private final AtomicInteger active = new AtomicInteger();
  private final int most;

  /** A job has one until it is settled or put back, also while it is on a listener's executor. */
  private final Semaphore places;

  private final Predicate<Job> mustWait;
  private final Consumer<Job> work;

  /** A moving average of how long a job takes. An update that a race loses does no harm. */
  private final AtomicLong usualNanos = new AtomicLong();

  private volatile long lastStart = System.nanoTime();
  private volatile boolean stopped;

  Workers(int most, Predicate<Job> mustWait, Consumer<Job> work) {
    this.most = most;
    this.places = new Semaphore(most);
    this.mustWait = mustWait;
    this.work = work;
  }

  void start() {
    timer.start();
  }

  void add(List<Job> jobs) {
    if (!jobs.isEmpty()) {
      lines.addAll(jobs);
      callOneIfNone();
      LockSupport.unpark(timer);
    }
  }

  /** Lets the job's line go on. */
  void settled(Job job) {
    lines.settled(job);
    places.release();
    callOneIfNone();
  }

  /** Puts a job back at the head of its line. */
  void putBack(Job job) {
    lines.putBack(job);
    places.release();
    callOneIfNone();
  }

  /** Runs something on a thread that may block. */
  void aside(Runnable task) {
    try {
      pool.execute(task);
    } catch (RejectedExecutionException closed) {
      task.run();
    }
  }

  boolean runsHere() {
    return HERE.get() == this;
  }

  private void callOneIfNone() {
    if (active.get() == 0) {
      callOne();
    }
  }

  private void callOne() {
    int now = active.get();
    if (now < most
        && !stopped
        && places.availablePermits() > 0
        && lines.hasTurns()
        && active.compareAndSet(now, now + 1)) {
      try {
        pool.execute(this::workOn);
      } catch (RejectedExecutionException | OutOfMemoryError noThread) {
        active.decrementAndGet(); // The timer tries again.
      }
    }
  }

  private @Nullable Job next() {
    if (!places.tryAcquire()) {
      return null;
    }
    Job job = lines.next(mustWait);
    if (job == null) {
      places.release();
    }
    return job;
  }

  private void workOn() {
    HERE.set(this);
    boolean left = false;
    try {
      for (Job job; !left && !stopped && (job = next()) != null; ) {
        long began = System.nanoTime();
        lastStart = began;
        if (usualNanos.get() > SLOW_NANOS) {
          callOne();
        }
        work.accept(job);
        Thread.interrupted(); // One that a listener has left is not for the next.
        long usual = usualNanos.get();
        usual += (Math.min(System.nanoTime() - began, MOMENT_NANOS) - usual) / 16;
        usualNanos.lazySet(usual);
        left =
            usual <= SLOW_NANOS
                && lastStart != began
                && active.getAndUpdate(now -> Math.max(1, now - 1)) > 1;
      }
    } finally {
      HERE.remove();
      if (!left) {
        active.decrementAndGet();
      }
    }
  }

  private void keepTime() {
    long unparkAt = System.nanoTime();
    while (!stopped) {
      long now = System.nanoTime();
      if (now - unparkAt >= 0) {
        unparkAt = now + Math.max(JobLines.TICK_NANOS, lines.unpark() * REST_FOR_EACH_NANOS);
      }
      if (now - lastStart > MOMENT_NANOS / 2) {
        callOne();
      }
      LockSupport.parkNanos(lines.isEmpty() ? 500 * MOMENT_NANOS : MOMENT_NANOS);
    }
  }

  /** Starts no more jobs. Those that are running go on. */
  void stop() {
    stopped = true;
    LockSupport.unpark(timer);
    pool.shutdown();
  }
}
