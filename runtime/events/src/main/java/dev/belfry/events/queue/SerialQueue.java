package dev.belfry.events.queue;

import dev.belfry.support.Futures;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A bounded queue whose tasks run one at a time, in order. Tasks join it without a lock and leave
 * it under one. So whoever holds that lock finds every task that has not ended, and none moves on.
 * That is how a close accounts for every event, while an emit pays for no lock.
 *
 * <h2>States</h2>
 *
 * <ul>
 *   <li><b>At rest:</b> there is no current task. Any that wait have a worker on its way, unless
 *       the {@code demand} is zero.
 *   <li><b>Running:</b> the {@link QueueWorker} has a current task. It stays current until the next
 *       one is taken or the worker rests, which saves a second lock for each task.
 *   <li><b>Suspended:</b> the current task waits for a stage, on no thread. It runs again when that
 *       has ended, and no other runs before.
 *   <li><b>Closed,</b> for good: nothing is added or taken. A task that was running runs on.
 * </ul>
 *
 * <h2>Invariants</h2>
 *
 * <ol>
 *   <li>A task that has not ended is in one place: {@code backlog}, {@code tasks}, the hands of a
 *       blocked producer, or current. It is begun, abandoned or refused, and only one of those.
 *   <li>Each task in {@code tasks} holds a permit. While producers are blocked, a permit that is
 *       freed goes straight to the first of them, so a newcomer cannot overtake.
 *   <li>A producer adds its task and then reads {@code closed}; a close sets that and then reads
 *       the tasks. So one of them sees the other, and the task is taken back or abandoned.
 *   <li>No user's code runs under the lock. What is to be reported is gathered in {@link Losses}.
 * </ol>
 *
 * <h2>What guards what</h2>
 *
 * <p>The one lock is {@link Front}. It guards its own fields, taking from both lines, releasing a
 * permit, and the writes to {@code suspension} and {@code closed}, which are volatile so that the
 * worker can look for work without it. Adding to a line, taking a permit and the {@code demand} are
 * atomic steps. {@code heldUpBy} is volatile, for the search for {@link Deadlocks}. Only a close
 * holds the locks of several queues, and it takes that of {@link Drain} first.
 *
 * <p>{@link KeyedQueue} builds on all this to run several tasks at a time.
 */
public sealed class SerialQueue implements Wait permits KeyedQueue, KeyedLane {
  private final QueueWorker worker;
  private final QueueLimit limit;
  private final Runnable onAdded;
  private final QueuePermits permits;
  private final Line tasks;

  /** A replay's tasks, which come first and take no places. */
  private final Line backlog;

  /** How many more tasks may run. The largest value means no limit. */
  private final AtomicLong demand;

  private final Front front = new Front();

  /** The stage for which the current task has been put aside, if it has. */
  private volatile @Nullable CompletableFuture<?> suspension;

  private volatile @Nullable Wait heldUpBy;
  private volatile boolean closed;

  /** The lock and what it guards: an object apart, so that producers do not read its cache line. */
  @SuppressWarnings("serial") // Never serialized.
  private static final class Front extends ReentrantLock {
    final Set<BlockedProducer> blocked = new LinkedHashSet<>();
    @Nullable Task current;
    @Nullable Runnable afterCurrent;
    long moves;
  }

  SerialQueue(QueueLimit limit, Executor executor, boolean ownPool, long demand, Runnable onAdded) {
    this(limit, executor, ownPool, demand, onAdded, new TaskLine(), new TaskLine());
  }

  SerialQueue(
      QueueLimit limit,
      Executor executor,
      boolean ownPool,
      long demand,
      Runnable onAdded,
      Line backlog,
      Line tasks) {
    this.backlog = backlog;
    this.tasks = tasks;
    this.limit = limit;
    this.onAdded = onAdded;
    this.worker = new QueueWorker(this, executor, ownPool);
    this.demand = new AtomicLong(demand);
    this.permits = new QueuePermits(limit.capacity());
  }

  QueueWorker worker() {
    return worker;
  }

  /** Returns it, and the queues that run its tasks for it. */
  public Stream<SerialQueue> withLanes() {
    return Stream.of(this);
  }

  /** Takes a step during which no task leaves the queue, and no close looks at it. */
  public void locked(Runnable step) {
    lock();
    try {
      step.run();
    } finally {
      unlock();
    }
  }

  void lock() {
    front.lock();
  }

  void unlock() {
    front.unlock();
  }

  /**
   * Adds a task, and tells whether the queue now answers for it. A closed queue does not.
   *
   * @throws RuntimeException the task's {@linkplain Task#refuse refusal}, if the queue is full and
   *     the task cannot wait
   */
  public boolean add(Task task) {
    boolean added = permits.tryTake() ? place(task) : addWhenFull(task);
    if (added) {
      onAdded.run();
    }
    return added;
  }

  /** Like {@link #add}, but for an {@link Overdraft}: it neither waits for room nor is refused. */
  public boolean overdraw(Task task) {
    if (limit.whenFull() == QueueLimit.WhenFull.DROP_OLDEST) {
      return add(task);
    }
    permits.overdraw();
    boolean added = place(task);
    if (added) {
      onAdded.run();
    }
    return added;
  }

  QueuePermits permits() {
    return permits;
  }

  /** Adds a task for which a place has been taken. */
  private boolean place(Task task) {
    enter(tasks, task);
    if (closed && takeBack(task)) {
      return false;
    }
    schedule();
    return true;
  }

  /** Sees to it that waiting tasks get a thread. */
  void schedule() {
    worker.schedule();
  }

  /** Returns what a task of this subject waits for here. */
  public Wait placeOf(Task.Subject subject) {
    return this;
  }

  private static void enter(Line line, Task task) {
    task.subject().countQueued(1);
    line.add(task);
  }

  private boolean takeBack(Task task) {
    lock();
    try {
      boolean there = tasks.remove(task);
      if (there) {
        task.subject().countQueued(-1);
        permits.release();
      }
      return there;
    } finally {
      unlock();
    }
  }

  private boolean addWhenFull(Task task) {
    worker().attend();
    while (!closed) {
      if (permits.tryTake()) {
        return place(task);
      }
      if (limit.whenFull() == QueueLimit.WhenFull.FAIL) {
        return refuse(task, "its queue is full, with " + limit.capacity() + " waiting", null);
      }
      if (limit.whenFull() == QueueLimit.WhenFull.DROP_OLDEST) {
        Losses evicted = evict();
        if (evicted != null) {
          boolean placed = place(task);
          evicted.report();
          return placed;
        }
      } else if (!worker().help(() -> false)) {
        BlockedProducer blocked = new BlockedProducer(this, task, limit.capacity());
        if (joinBlocked(blocked)) {
          return awaitRoom(blocked);
        }
      }
    }
    return false;
  }

  /** Gives up the oldest task and keeps its place, unless there is none just now. */
  private @Nullable Losses evict() {
    lock();
    try {
      Task oldest = tasks.poll();
      if (oldest == null) {
        return null;
      }
      Losses losses = new Losses("it was the oldest in a full queue", null);
      oldest.subject().countQueued(-1);
      oldest.abandon(losses);
      return losses;
    } finally {
      unlock();
    }
  }

  private boolean joinBlocked(BlockedProducer blocked) {
    lock();
    try {
      if (permits.tryTake()) {
        permits.release();
        return false;
      }
      return !closed && front.blocked.add(blocked);
    } finally {
      unlock();
    }
  }

  private boolean awaitRoom(BlockedProducer blocked) {
    String obstacle = blocked.await();
    if (obstacle == null) {
      return true;
    }
    lock();
    try {
      Throwable cause = Thread.currentThread().isInterrupted() ? new InterruptedException() : null;
      return !front.blocked.remove(blocked) || refuse(blocked.task(), obstacle, cause);
    } finally {
      unlock();
    }
  }

  /** Throws a task's refusal, or returns false if its fate is sealed already. */
  public boolean refuse(Task task, String reason, @Nullable Throwable cause) {
    lock();
    try {
      RuntimeException refusal = task.refuse(reason, cause);
      if (refusal != null) {
        throw refusal;
      }
      return false;
    } finally {
      unlock();
    }
  }

  /** Adds a replay's task, but does not start on it. The queue must not be closed meanwhile. */
  public void preload(Task task) {
    enter(backlog, task);
  }

  /** Starts on the tasks that were preloaded. */
  public void start() {
    schedule();
    onAdded.run();
  }

  /** Lets {@code count} more tasks run. */
  public void allow(long count) {
    demand.accumulateAndGet(count, (left, more) -> left + more < 0 ? Long.MAX_VALUE : left + more);
    worker.schedule();
  }

  /** Tells whether a task could run now. */
  boolean hasWork() {
    CompletableFuture<?> stage = suspension;
    return stage != null
        ? stage.isDone()
        : !closed && demand.get() > 0 && (tasks.hasNext() || backlog.hasNext());
  }

  /** For the worker: ends the current task, and runs the next. Tells whether there was one. */
  boolean runNext() {
    Task task = null;
    try {
      lock();
      try {
        if (suspension != null) {
          task = resume();
        } else if (!closed && demand.get() > 0) {
          task = next();
          front.current = task;
          if (task != null) {
            if (demand.get() != Long.MAX_VALUE) {
              demand.updateAndGet(left -> left == Long.MAX_VALUE ? left : left - 1);
            }
            front.moves++;
            task.begin();
          }
        }
      } finally {
        unlock();
      }
      if (task != null) {
        run(task);
      }
    } catch (Throwable failure) {
      if (task == null) {
        throw failure;
      }
      task.fail(failure);
    }
    return task != null;
  }

  /** Takes the task that is to run. */
  @Nullable Task next() {
    return take();
  }

  void run(Task task) {
    task.run();
  }

  private @Nullable Task resume() {
    if (!hasWork()) {
      return null;
    }
    suspension = null;
    front.moves++;
    return front.current;
  }

  /** Takes the first task out. */
  private @Nullable Task take() {
    Task task = backlog.poll();
    if (task == null) {
      task = tasks.poll();
      if (task == null) {
        return null;
      }
      freePlace();
    }
    task.subject().countQueued(-1);
    return task;
  }

  /** Gives a place to the producer that has been blocked the longest, if any. Needs the lock. */
  final void freePlace() {
    if (front.blocked.isEmpty()) {
      permits.release();
    } else {
      BlockedProducer first = front.blocked.iterator().next();
      front.blocked.remove(first);
      enter(tasks, first.task());
      first.relieve();
    }
  }

  /** For the worker: ends the current task, unless that is suspended, and starts no other. */
  void rest() {
    Runnable after;
    lock();
    try {
      if (suspension == null) {
        front.current = null;
      }
      after = front.afterCurrent;
      front.afterCurrent = null;
    } finally {
      unlock();
    }
    if (after != null) {
      after.run();
    }
  }

  /**
   * For the running task: runs nothing more until a stage has ended, and then this task again.
   * Tells whether it will, which a closed queue does not.
   */
  public boolean suspend(CompletableFuture<?> stage) {
    lock();
    try {
      if (closed) {
        return false;
      }
      suspension = stage;
    } finally {
      unlock();
    }
    Futures.whenEnded(stage, worker::schedule);
    return true;
  }

  /** Gives up every task but one that is running. */
  void abandon(Losses losses) {
    lock();
    try {
      Task suspended = front.current;
      if (suspension != null && suspended != null) {
        suspension = null;
        heldUpBy = null;
        front.current = null;
        suspended.abandon(losses);
      }
      List<BlockedProducer> blocked = List.copyOf(front.blocked);
      front.blocked.clear();
      // Counted first, since producers may be adding more.
      for (long left = waiting().count(); left > 0; left--) {
        Objects.requireNonNull(take()).abandon(losses);
      }
      for (BlockedProducer producer : blocked) {
        producer.task().abandon(losses);
        producer.relieve();
      }
    } finally {
      unlock();
    }
  }

  /** Gives up every task, and the rest of one that is running, and takes no more. */
  public void close(Losses losses) {
    lock();
    try {
      closed = true;
      Task running = front.current;
      if (running != null && suspension == null) {
        running.cutShort(losses);
      }
      abandon(losses);
    } finally {
      unlock();
    }
  }

  /** For a closed queue: runs an action once no task is running. */
  public void whenAtRest(Runnable action) {
    lock();
    try {
      if (front.current != null) {
        front.afterCurrent = action;
        return;
      }
    } finally {
      unlock();
    }
    action.run();
  }

  /** Returns the tasks that have not ended, oldest first. Needs the lock. */
  public List<Task> pending() {
    return Stream.concat(Stream.ofNullable(front.current), waiting()).toList();
  }

  /** Returns the tasks that have not begun. Needs the lock. */
  public Stream<Task> waiting() {
    return Stream.concat(
        Stream.concat(backlog.stream(), tasks.stream()),
        front.blocked.stream().map(BlockedProducer::task));
  }

  /** Tells whether any task that has not ended passes a test. */
  boolean has(Predicate<Task> wanted) {
    lock();
    try {
      return (front.current != null && wanted.test(front.current)) || waiting().anyMatch(wanted);
    } finally {
      unlock();
    }
  }

  /**
   * What a queue looks like at one moment.
   *
   * @param moves how often it has started on a task
   */
  public record State(long moves, @Nullable String current, @Nullable String next) {}

  public State state() {
    lock();
    try {
      return new State(
          front.moves,
          name(),
          waiting().findFirst().map(task -> task.subject().name()).orElse(null));
    } finally {
      unlock();
    }
  }

  /** Returns the blocked producers, the one that has waited the longest first. */
  List<BlockedProducer> blocked() {
    lock();
    try {
      return List.copyOf(front.blocked);
    } finally {
      unlock();
    }
  }

  /** Says what the queue's current task is waiting for, and returns what was said before. */
  public @Nullable Wait heldUpBy(@Nullable Wait wait) {
    Wait before = heldUpBy;
    heldUpBy = wait;
    return before;
  }

  @Override
  public List<Wait> needs() {
    Wait wait = heldUpBy;
    return wait == null ? List.of() : List.of(wait);
  }

  /** Returns the current task. Only the worker can rely on the answer. */
  @Nullable Task current() {
    return front.current;
  }

  @Override
  public @Nullable String name() {
    Task current = current();
    return current == null ? null : current.subject().name();
  }
}
