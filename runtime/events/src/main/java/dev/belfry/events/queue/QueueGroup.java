package dev.belfry.events.queue;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.belfry.support.Daemons;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import org.jspecify.annotations.Nullable;

/**
 * A main queue, any number of side queues, and the threads for those that were given no executor.
 * Only its tasks lead back to its owner, so an idle thread does not keep that from being collected.
 */
public final class QueueGroup {
  /** Hears when a group needs looking after, and when it no longer does. */
  public interface Observer {
    /** Called on the adding thread, after each task. */
    void taskAdded();

    void shutDown();
  }

  private static final long IDLE_SECONDS = 10;

  private final QueueLimit limit;
  private final Observer observer;
  private final ThreadFactory threadFactory;
  private final ThreadPoolExecutor own;
  private final Executor executor;
  private final SerialQueue main;
  private final Semaphore waiter = new Semaphore(1);

  /** The main queue, and then the {@link #express} one if that has been made. */
  private volatile List<SerialQueue> shared;

  /** Weak, because a queue with work is held by its executor or by its owner. Guarded by this. */
  private final Set<SerialQueue> sides = Collections.newSetFromMap(new WeakHashMap<>());

  private final Set<Thread> threads = Collections.newSetFromMap(new WeakHashMap<>());

  /** With no executor, the group runs its queues on daemon threads of the given name. */
  public QueueGroup(
      String threadName, QueueLimit limit, @Nullable Executor executor, Observer observer) {
    this.limit = limit;
    this.observer = observer;
    this.threadFactory = Daemons.named(threadName);
    // Each queue uses one thread at most, so the pool needs no bound of its own.
    this.own =
        new ThreadPoolExecutor(
            0, Integer.MAX_VALUE, IDLE_SECONDS, SECONDS, new SynchronousQueue<>(), this::newThread);
    this.executor = Objects.requireNonNullElse(executor, own);
    this.main = newQueue(this.executor, Long.MAX_VALUE);
    this.shared = List.of(main);
  }

  private synchronized Thread newThread(Runnable work) {
    Thread thread = threadFactory.newThread(work);
    threads.add(thread);
    return thread;
  }

  private SerialQueue newQueue(Executor on, long demand) {
    return new SerialQueue(limit, on, on == own, demand, observer::taskAdded);
  }

  public SerialQueue main() {
    return main;
  }

  /** Returns a queue that only hands events on to listeners' own, so that none holds it up. */
  public synchronized SerialQueue express() {
    if (shared.size() == 1) {
      shared = List.of(main, track(newQueue(executor, Long.MAX_VALUE)));
    }
    return shared.get(1);
  }

  /** Returns the queues that belong to no one listener. */
  public List<SerialQueue> shared() {
    return shared;
  }

  /** Returns the way of an event through some of the shared queues, and then its listeners' own. */
  public Overdraft overdraft(List<SerialQueue> through, List<SerialQueue> ofListeners) {
    return new Overdraft(limit, through, ofListeners, waiter);
  }

  /** Makes a side queue on an executor. */
  public SerialQueue on(Executor executor) {
    return track(newQueue(executor, Long.MAX_VALUE));
  }

  /** Makes a side queue that runs several keys at once, on the group's executor if given none. */
  public SerialQueue on(@Nullable Executor given, int width) {
    Executor on = Objects.requireNonNullElse(given, executor);
    return width == 1
        ? on(on)
        : track(
            new KeyedQueue(
                limit,
                on,
                own,
                observer::taskAdded,
                new KeyedTasks(),
                width,
                owner -> track(new KeyedLane(owner, limit, on, on == own))));
  }

  /**
   * Makes a side queue that runs only as many tasks as it is {@linkplain SerialQueue#allow
   * allowed}.
   */
  public SerialQueue onDemand() {
    return track(newQueue(executor, 0));
  }

  /** Makes a side queue that this thread is to run. */
  public ReplayQueue forReplay() {
    return new ReplayQueue(this::on, limit.capacity(), observer::taskAdded);
  }

  private synchronized <Q extends SerialQueue> Q track(Q queue) {
    sides.add(queue);
    return queue;
  }

  /** Returns the queues, the main one last, since the tasks of the others are the older. */
  public synchronized List<SerialQueue> all() {
    List<SerialQueue> queues = new ArrayList<>(sides);
    queues.add(main);
    return queues;
  }

  /** Tells whether this thread is running one of these queues. */
  public synchronized boolean runsHere() {
    return QueueWorker.queuesHere().stream()
        .anyMatch(queue -> queue == main || sides.contains(queue));
  }

  public static @Nullable Task taskHere() {
    return QueueWorker.taskHere();
  }

  /** Tells whether this thread is running a task of any group. */
  public static boolean anyRunsHere() {
    return QueueWorker.taskHere() != null;
  }

  /** Has executors that have given no thread asked again. No user's code runs on this thread. */
  public void nudge(long now) {
    all().stream()
        .filter(queue -> queue.worker().isWaitingForAThread())
        .forEach(queue -> nudge(queue, now));
  }

  /** Another thread asks, since the executor may block or run the tasks on the spot. */
  private void nudge(SerialQueue queue, long now) {
    List<BlockedProducer> blocked = queue.blocked();
    blocked.stream().filter(producer -> producer.isInVain(now)).forEach(BlockedProducer::wake);
    if (!queue.worker().needsAttention()) {
      return;
    }
    if (!blocked.isEmpty()) {
      blocked.get(0).wake();
      return;
    }
    try {
      own.execute(queue.worker()::attend);
    } catch (RejectedExecutionException closed) {
      // Closing has accounted for its tasks.
    }
  }

  /** Ends the group's own threads, and waits for them until the deadline. */
  public void shutDown(long deadline) {
    own.shutdown();
    observer.shutDown();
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
