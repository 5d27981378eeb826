package dev.belfry.events.queue;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The tasks that wait in a {@link KeyedQueue}, by age and by key. Its monitor is taken last of all
 * locks, because a replay adds tasks while it holds the history's.
 */
final class KeyedTasks {
  /** A replay's tasks, which take no places. */
  final Line backlog = new ByAge();

  final Line live = new ByAge();

  // Guarded by this.
  private final Map<Object, Deque<Task>> byKey = new HashMap<>();
  private final Set<Object> running = new HashSet<>();

  /** The keys that have tasks and are not running, in the order of their turns. */
  private final Set<Object> ready = new LinkedHashSet<>();

  private volatile boolean anyReady;

  boolean hasReady() {
    return anyReady;
  }

  /** Returns the first task of a key that may run, and marks that key as running. */
  synchronized @Nullable Task claim() {
    if (ready.isEmpty()) {
      return null;
    }
    Object key = ready.iterator().next();
    running.add(key);
    update(key);
    return Objects.requireNonNull(byKey.get(key)).getFirst();
  }

  synchronized void release(Object key) {
    running.remove(key);
    update(key);
  }

  synchronized boolean hasWaiting(@Nullable Object key) {
    return byKey.containsKey(key);
  }

  private void update(Object key) {
    if (byKey.containsKey(key) && !running.contains(key)) {
      ready.add(key);
    } else {
      ready.remove(key);
    }
    anyReady = !ready.isEmpty();
  }

  private final class ByAge implements Line {
    private final Map<Task, Object> keys = new LinkedHashMap<>();

    @Override
    public void add(Task task) {
      Object key = task.subject().key();
      synchronized (KeyedTasks.this) {
        keys.put(task, key);
        byKey.computeIfAbsent(key, first -> new ArrayDeque<>(2)).add(task);
        update(key);
      }
    }

    @Override
    public boolean hasNext() {
      return anyReady;
    }

    @Override
    public @Nullable Task poll() {
      synchronized (KeyedTasks.this) {
        Task first = keys.isEmpty() ? null : keys.keySet().iterator().next();
        return first != null && remove(first) ? first : null;
      }
    }

    @Override
    public boolean remove(Task task) {
      synchronized (KeyedTasks.this) {
        Object key = keys.remove(task);
        if (key == null) {
          return false;
        }
        Deque<Task> ofKey = Objects.requireNonNull(byKey.get(key));
        ofKey.remove(task);
        if (ofKey.isEmpty()) {
          byKey.remove(key);
        }
        update(key);
        return true;
      }
    }

    @Override
    public Stream<Task> stream() {
      synchronized (KeyedTasks.this) {
        return List.copyOf(keys.keySet()).stream();
      }
    }
  }
}
