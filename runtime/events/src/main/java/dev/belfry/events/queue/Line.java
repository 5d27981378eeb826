package dev.belfry.events.queue;

import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tasks that wait, oldest first. Any thread may add one; the rest needs their queue's lock. */
interface Line {
  void add(Task task);

  /** Tells any thread whether there may be a task to take. */
  boolean hasNext();

  /** Takes the first task. It may find none while the thread that adds that one is not done. */
  @Nullable Task poll();

  /** Takes a task out of its place, and tells whether it was there. */
  boolean remove(Task task);

  /** Returns every task whose adding had begun before this call. */
  Stream<Task> stream();
}
