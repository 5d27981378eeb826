package dev.belfry.events.queue;

import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tasks in order, which any thread may add and only one at a time may take or read. That one needs
 * no atomic step, and shares no cache line with those that add, which the JDK's queues cannot
 * offer.
 */
final class TaskLine implements Line {
  /** A task, and as its value the next node. */
  @SuppressWarnings("serial") // Never serialized.
  private static final class Node extends AtomicReference<@Nullable Node> {
    @Nullable Task task;

    Node(@Nullable Task task) {
      this.task = task;
    }
  }

  /** The node before the first task, and the last node, each on a cache line of its own. */
  private static final int BEFORE_FIRST = 16;

  private static final int LAST = 48;
  private final AtomicReferenceArray<Node> ends = new AtomicReferenceArray<>(64);

  TaskLine() {
    Node start = new Node(null);
    ends.set(BEFORE_FIRST, start);
    ends.set(LAST, start);
  }

  @Override
  public void add(Task task) {
    Node node = new Node(task);
    ends.getAndSet(LAST, node).set(node);
  }

  @Override
  public boolean hasNext() {
    return ends.get(BEFORE_FIRST).get() != null;
  }

  @Override
  public @Nullable Task poll() {
    Task task = null;
    while (task == null) {
      Node before = ends.get(BEFORE_FIRST);
      Node first = before.get();
      if (first == null) {
        return null;
      }
      task = first.task;
      first.task = null;
      ends.lazySet(BEFORE_FIRST, first);
      // Or a dead node in the old generation would keep all later ones through young collections.
      before.lazySet(before);
    }
    return task;
  }

  @Override
  public boolean remove(Task task) {
    Node found = nodes().filter(node -> node.task == task).findFirst().orElse(null);
    if (found != null) {
      found.task = null;
    }
    return found != null;
  }

  @Override
  public Stream<Task> stream() {
    return nodes().map(node -> node.task).filter(Objects::nonNull);
  }

  private Stream<Node> nodes() {
    Node last = ends.get(LAST);
    return Stream.iterate(
        ends.get(BEFORE_FIRST), Objects::nonNull, node -> node == last ? null : after(node));
  }

  private static Node after(Node node) {
    Node next = node.get();
    for (; next == null; next = node.get()) {
      LockSupport.parkNanos(1000); // Its thread is between the two steps of adding.
    }
    return next;
  }
}
