package dev.belfry.events;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.belfry.checks.Daemons;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;

/** The queues of a bus, and the threads that it makes for those that were given no executor. */
final class Queues {
  private static final long IDLE_SECONDS = 10;

  final int capacity;
  final Overflow overflow;

  /** How often an idle queue has started, which shows whether work moved between two looks. */
  final LongAdder starts = new LongAdder();

  /** The queue of {@code emitAsync}. */
  final SerialQueue main;

  private final String bus;
  private final Executor executor;
  private final ThreadPoolExecutor own;

  /** Weak, because a queue with work is held by its executor or by its listener. */
  private final Set<SerialQueue> all = Collections.newSetFromMap(new WeakHashMap<>());

  private final Set<Thread> threads = Collections.newSetFromMap(new WeakHashMap<>());

  private volatile boolean abandoned;

  Queues(Settings settings) {
    capacity = settings.capacity;
    overflow = Objects.requireNonNullElse(settings.overflow, Overflow.BLOCK);
    bus = settings.name;
    // Each queue uses one thread at most, so the pool needs no bound of its own.
    own =
        new ThreadPoolExecutor(
            0, Integer.MAX_VALUE, IDLE_SECONDS, SECONDS, new SynchronousQueue<>(), this::newThread);
    executor = Objects.requireNonNullElse(settings.executor, own);
    main = on(executor);
  }

  private synchronized Thread newThread(Runnable work) {
    Thread thread = Daemons.named("belfry-" + bus).newThread(work);
    threads.add(thread);
    return thread;
  }

  boolean isOwn(Executor executor) {
    return executor == own;
  }

  /** Makes the queue of a listener that has an executor. */
  SerialQueue on(Executor executor) {
    return track(new SerialQueue(this, executor, Long.MAX_VALUE));
  }

  /** Makes a queue that runs only as many tasks as it is {@linkplain SerialQueue#allow allowed}. */
  SerialQueue onDemand() {
    return track(new SerialQueue(this, executor, 0));
  }

  private synchronized SerialQueue track(SerialQueue queue) {
    all.add(queue);
    return queue;
  }

  private synchronized List<SerialQueue> all() {
    return new ArrayList<>(all);
  }

  /** Tells whether this thread is running a task of one of the queues. */
  boolean isWorker() {
    return all().stream().anyMatch(Queues::runsHere);
  }

  /**
   * Tells whether this thread is running one of the queues on an executor, and so belongs to that.
   */
  boolean isWorkerOf(Executor executor) {
    return all().stream().anyMatch(queue -> queue.executor == executor && runsHere(queue));
  }

  /** Tells whether closing has given up on whatever is queued. */
  boolean isAbandoned() {
    return abandoned;
  }

  private static boolean runsHere(SerialQueue queue) {
    return Thread.currentThread().equals(queue.worker());
  }

  /**
   * Waits until every queue is idle, bar one that this thread is running. Tells whether they are.
   */
  boolean drain(long deadline) {
    while (true) {
      long before = starts.sum();
      if (all().stream().allMatch(queue -> queue.isIdle() || runsHere(queue))
          && starts.sum() == before) {
        return true;
      }
      if (System.nanoTime() - deadline >= 0 || Thread.currentThread().isInterrupted()) {
        return false;
      }
      LockSupport.parkNanos(200_000);
    }
  }

  /** Empties every queue, those of listeners first, since their events are the older. */
  List<Event<?>> abandonAll() {
    abandoned = true;
    Set<Event<?>> left = new LinkedHashSet<>();
    all().stream().filter(queue -> queue != main).forEach(queue -> left.addAll(queue.abandonAll()));
    left.addAll(main.abandonAll());
    return List.copyOf(left);
  }

  /** Ends the bus's own threads, and waits for them until the deadline. */
  void shutDown(long deadline) {
    own.shutdown();
    List<Thread> ending;
    synchronized (this) {
      ending = new ArrayList<>(threads);
    }
    ending.remove(Thread.currentThread());
    try {
      for (Thread thread : ending) {
        NANOSECONDS.timedJoin(thread, deadline - System.nanoTime());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
