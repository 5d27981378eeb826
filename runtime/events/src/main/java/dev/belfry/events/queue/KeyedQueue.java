package dev.belfry.events.queue;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A bounded queue whose tasks run one at a time and in order within a key, and side by side across
 * keys.
 *
 * <p>It is a {@link SerialQueue} with no demand, so it holds the waiting tasks and runs none. The
 * bound, the overflow and closing are therefore those of any queue. Its {@link KeyedLane}s run the
 * tasks: each is a queue of the group too, has a worker of its own, and shares this one's lock. So
 * a task goes from waiting here to being a lane's current one in one step that a close cannot miss.
 *
 * <p>A task that may run always has a lane on its way. Adding one wakes a lane, a lane that starts
 * on a task wakes the next, and a lane looks for work again after it has stopped.
 */
final class KeyedQueue extends SerialQueue {
  private final KeyedTasks tasks;
  private final int width;
  private final Executor aside;
  private final AtomicBoolean asked = new AtomicBoolean();
  private final Function<KeyedQueue, KeyedLane> newLane;

  /** Made as they are needed. Its monitor guards additions. */
  private final List<KeyedLane> lanes = new CopyOnWriteArrayList<>();

  private final Wait anyLane = new Place(this, null);

  /**
   * Where the tasks of a key wait: behind its lane, or else for any, which a null key stands for.
   */
  private record Place(KeyedQueue queue, @Nullable Object key) implements Wait {
    @Override
    public List<Wait> needs() {
      if (key == null) {
        List<Wait> busy = queue.busy(running -> true);
        return busy.size() == queue.width ? busy : List.of();
      }
      List<Wait> own = queue.busy(key::equals);
      return own.isEmpty() ? List.of(queue.anyLane) : own;
    }

    @Override
    public boolean needsOnlyOne() {
      return key == null;
    }
  }

  KeyedQueue(
      QueueLimit limit,
      Executor executor,
      Executor aside,
      Runnable onAdded,
      KeyedTasks tasks,
      int width,
      Function<KeyedQueue, KeyedLane> newLane) {
    super(limit, executor, false, 0, onAdded, tasks.backlog, tasks.live);
    this.tasks = tasks;
    this.aside = aside;
    this.width = width;
    this.newLane = newLane;
  }

  KeyedTasks tasks() {
    return tasks;
  }

  @Override
  public Stream<SerialQueue> withLanes() {
    return Stream.concat(Stream.of(this), lanes.stream());
  }

  @Override
  void schedule() {
    KeyedLane lane = tasks.hasReady() ? idleLane() : null;
    if (lane != null) {
      lane.wake();
    } else {
      worker().attend();
    }
  }

  /**
   * For a lane: has another thread wake the next, since the executor may block until this is done.
   */
  void scheduleAside() {
    if (tasks.hasReady()
        && (lanes.size() < width || lanes.stream().anyMatch(lane -> !lane.worker().isScheduled()))
        && asked.compareAndSet(false, true)) {
      try {
        aside.execute(
            () -> {
              asked.set(false);
              schedule();
            });
      } catch (RejectedExecutionException closed) {
        // Closing has accounted for the tasks.
      }
    }
  }

  private @Nullable KeyedLane idleLane() {
    for (KeyedLane lane : lanes) {
      if (!lane.worker().isScheduled()) {
        return lane;
      }
    }
    synchronized (lanes) {
      if (lanes.size() == width) {
        return null;
      }
      KeyedLane lane = newLane.apply(this);
      lanes.add(lane);
      return lane;
    }
  }

  /** Takes out a task whose key is not running. Needs the lock. */
  @Nullable Task claim() {
    Task task = tasks.claim();
    if (task != null) {
      if (!tasks.backlog.remove(task)) {
        tasks.live.remove(task);
        freePlace();
      }
      task.subject().countQueued(-1);
    }
    return task;
  }

  /** Tells whether the executor still serves some lane. Needs the lock. */
  boolean isServed() {
    return lanes.stream().anyMatch(KeyedLane::isServed);
  }

  /** Returns a worker that waits for a thread, unless another thread is making room as it is. */
  @Override
  QueueWorker worker() {
    QueueWorker waiting = super.worker();
    for (KeyedLane lane : lanes) {
      if (lane.worker().isWaitingForAThread()) {
        waiting = lane.worker();
      } else if (lane.worker().isScheduled() && !QueueWorker.queuesHere().contains(lane)) {
        return super.worker();
      }
    }
    return waiting;
  }

  /**
   * Leaves out the tasks behind the one that this thread is running, which cannot be waited for.
   */
  @Override
  boolean has(Predicate<Task> wanted) {
    List<Object> here =
        lanes.stream().filter(QueueWorker.queuesHere()::contains).map(KeyedLane::key).toList();
    return super.has(task -> !here.contains(task.subject().key()) && wanted.test(task));
  }

  @Override
  public State state() {
    long moves = 0;
    String current = null;
    for (KeyedLane lane : lanes) {
      State state = lane.state();
      moves += state.moves();
      current = current != null ? current : state.current();
    }
    return new State(moves, current, super.state().next());
  }

  @Override
  public Wait placeOf(Task.Subject subject) {
    return new Place(this, subject.key());
  }

  /** Returns the lanes that could make room in it. */
  @Override
  public List<Wait> needs() {
    return tasks.hasReady() ? List.of(anyLane) : busy(tasks::hasWaiting);
  }

  @Override
  public boolean needsOnlyOne() {
    return true;
  }

  private List<Wait> busy(Predicate<Object> keys) {
    return lanes.stream()
        .filter(
            lane -> {
              Object key = lane.key();
              return key != null && keys.test(key);
            })
        .<Wait>map(lane -> lane)
        .toList();
  }
}
