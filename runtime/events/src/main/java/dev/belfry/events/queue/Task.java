package dev.belfry.events.queue;

import org.jspecify.annotations.Nullable;

/**
 * What waits in a {@link SerialQueue}. Only {@link #run} and {@link #fail} may call a user's code.
 * The other methods are called under the queue's lock.
 */
public interface Task {
  /** What a task works on. Tasks in several queues may share one. */
  interface Subject {
    /** Returns the name that stands for it in messages. */
    String name();

    /** Returns the {@linkplain Cutoff epoch} in which it arose. */
    long epoch();

    /** Returns what a {@link KeyedQueue} orders it by. With no key, that is the subject itself. */
    default Object key() {
      return this;
    }

    /** Hears that one of its tasks has begun to wait (1), or has stopped waiting (-1). */
    void countQueued(int change);
  }

  Subject subject();

  /** Takes a first step as the task leaves its queue, so that a close never misses it. */
  void begin();

  void run();

  /** Reports what broke the task off, and fails whoever awaits it. */
  void fail(Throwable cause);

  /** Gives the task up, because it will not run. */
  void abandon(Losses losses);

  /** Gives up what a running task has not yet started on. */
  void cutShort(Losses losses);

  /**
   * Counts the task as turned away, and returns the exception for whoever added it; or null if it
   * has been accounted for already.
   */
  @Nullable RuntimeException refuse(String reason, @Nullable Throwable cause);
}
