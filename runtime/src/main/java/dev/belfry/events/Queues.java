package dev.belfry.events;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.belfry.checks.Daemons;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;

/**
 * The queues of a bus, and the threads that it makes for those that were given no executor. Only
 * its tasks lead back to the bus, so an idle thread does not keep that from being collected.
 */
final class Queues {
  private static final long IDLE_SECONDS = 10;

  final int capacity;
  final Overflow overflow;
  final Duration closeTimeout;

  /** The queue of {@code emitAsync}. */
  final SerialQueue main;

  /** Whether the {@link Watch} has these queues. */
  volatile boolean watched;

  /** The steps of the JVM's exit that have waited in vain, since the queues were last idle. */
  final Set<Exit> overdue = ConcurrentHashMap.newKeySet();

  private final String bus;
  private final Executor executor;
  private final ThreadPoolExecutor own;

  /** Weak, because a queue with work is held by its executor or by its listener. */
  private final Map<SerialQueue, Stall> all = new WeakHashMap<>();

  private final Set<Thread> threads = Collections.newSetFromMap(new WeakHashMap<>());

  Queues(Settings settings) {
    capacity = settings.capacity;
    overflow = Objects.requireNonNullElse(settings.overflow, Overflow.BLOCK);
    closeTimeout = settings.closeTimeout();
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
    all.put(queue, new Stall());
    return queue;
  }

  /** Returns the queues, those of listeners first, since their events are the older. */
  synchronized List<SerialQueue> all() {
    List<SerialQueue> queues = new ArrayList<>(all.keySet());
    queues.remove(main);
    queues.add(main);
    return queues;
  }

  /** Says that a task has been added. */
  void busy() {
    if (!watched) {
      Watch.add(this);
    }
  }

  /** Tells whether this thread is running one of the queues. */
  boolean isWorker() {
    return !Collections.disjoint(Worker.queuesHere(), all());
  }

  /** Looks for queues that do not move. No user's code runs on this thread, bar the log. */
  void inspect(long now) {
    Map<SerialQueue, Stall> stalls;
    synchronized (this) {
      stalls = Map.copyOf(all);
    }
    stalls.forEach(
        (queue, stall) -> {
          if (queue.worker.isWaitingForAThread()) {
            hurry(queue, now);
          }
          stall.check(queue.state(), now).ifPresent(news -> Failures.warn(this + " " + news));
        });
  }

  /** Has another thread ask the executor again, since that may block or run the listeners. */
  private void hurry(SerialQueue queue, long now) {
    List<BlockedEmit> blocked = queue.blocked();
    blocked.stream().filter(emit -> emit.isInVain(now)).forEach(BlockedEmit::wake);
    if (!queue.worker.needsAttention()) {
      return;
    }
    if (!blocked.isEmpty()) {
      blocked.get(0).wake();
      return;
    }
    try {
      own.execute(queue.worker::attend);
    } catch (RejectedExecutionException closed) {
      // Closing has accounted for its tasks.
    }
  }

  /** Ends the bus's own threads, and waits for them until the deadline. */
  void shutDown(long deadline) {
    own.shutdown();
    Watch.remove(this);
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

  @Override
  public String toString() {
    return "Bus '" + bus + "'";
  }
}
