package dev.belfry.events.queue;

import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Runs the tasks of a {@link KeyedQueue} on one thread, under that queue's lock. It holds none that
 * wait.
 */
final class KeyedLane extends SerialQueue {
  private final KeyedQueue owner;

  /** The key of its current task. Written under the lock. */
  private volatile @Nullable Object key;

  /** Whether the executor has turned it away since it was last woken. */
  private volatile boolean refused;

  KeyedLane(KeyedQueue owner, QueueLimit limit, Executor executor, boolean ownPool) {
    super(limit, executor, ownPool, Long.MAX_VALUE, () -> {});
    this.owner = owner;
  }

  @Nullable Object key() {
    return key;
  }

  void wake() {
    refused = false;
    schedule();
  }

  boolean isServed() {
    return !refused && worker().isScheduled();
  }

  @Override
  void lock() {
    owner.lock();
  }

  @Override
  void unlock() {
    owner.unlock();
  }

  @Override
  boolean hasWork() {
    return !refused && owner.tasks().hasReady();
  }

  @Override
  @Nullable Task next() {
    releaseKey();
    Task task = refused ? null : owner.claim();
    key = task == null ? null : task.subject().key();
    return task;
  }

  private void releaseKey() {
    Object finished = key;
    if (finished != null) {
      key = null;
      owner.tasks().release(finished);
    }
  }

  @Override
  void run(Task task) {
    owner.scheduleAside();
    task.run();
  }

  @Override
  void rest() {
    locked(this::releaseKey);
    super.rest();
  }

  /**
   * An executor may have fewer threads than there are lanes. The tasks are lost only with the last.
   */
  @Override
  void abandon(Losses losses) {
    locked(
        () -> {
          refused = true;
          if (!owner.isServed()) {
            owner.abandon(losses);
            // A task that is added from now on must ask the executor again.
            refused = false;
          }
        });
  }
}
