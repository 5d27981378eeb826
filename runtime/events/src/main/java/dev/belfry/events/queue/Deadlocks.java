package dev.belfry.events.queue;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds waits that could never end, because they need a queue that they hold up. */
public final class Deadlocks {
  private Deadlocks() {}

  /** One wait of this thread. While it is open, the queues that the thread runs show it. */
  static final class Blocking implements AutoCloseable {
    private final List<SerialQueue> held = QueueWorker.queuesHere();
    private final List<@Nullable Wait> before = new ArrayList<>();
    private final Wait wait;

    /** Shows the wait before any search, so that of two threads in a circle one finds it. */
    Blocking(Wait wait) {
      this.wait = wait;
      held.forEach(queue -> before.add(queue.heldUpBy(wait)));
    }

    @Nullable String cycle() {
      return Deadlocks.cycle(wait, held);
    }

    @Override
    public void close() {
      for (int i = 0; i < held.size(); i++) {
        held.get(i).heldUpBy(before.get(i));
      }
    }
  }

  /** Spells out how a wait leads back to one of the queues that it holds up, or returns null. */
  public static @Nullable String cycle(Wait wait, List<SerialQueue> held) {
    while (!held.isEmpty()) {
      Deque<Wait> path = path(wait, held, new HashSet<>());
      if (path == null) {
        break;
      }
      if (path.stream().noneMatch(Wait::giveWay)) {
        path.addFirst(path.getLast());
        return path.stream()
            .map(Wait::name)
            .filter(Objects::nonNull)
            .collect(Collectors.joining(" -> "));
      }
    }
    return null;
  }

  private static @Nullable Deque<Wait> path(Wait from, List<? extends Wait> held, Set<Wait> seen) {
    if (held.contains(from)) {
      return new ArrayDeque<>(List.of(from));
    }
    if (from.needsOnlyOne()) {
      return seen.add(from) ? pathOfAll(from, held) : null;
    }
    Iterator<Wait> needs = seen.add(from) ? from.needs().iterator() : Collections.emptyIterator();
    while (needs.hasNext()) {
      Wait needed = needs.next();
      Deque<Wait> path = path(needed, held, seen);
      if (path != null) {
        // Asked again: only now is the rest known to be stuck, and this step may have moved before.
        List<Wait> now = from.needs();
        if (now.contains(needed)) {
          path.addFirst(from);
          return path;
        }
        // What it needs now may lead the same way.
        path.forEach(seen::remove);
        needs = now.iterator();
      }
    }
    return null;
  }

  /** Such a wait is stuck only if each of its needs leads to what is held, or back to itself. */
  private static @Nullable Deque<Wait> pathOfAll(Wait from, List<? extends Wait> held) {
    List<Wait> ends = new ArrayList<>(held);
    ends.add(from);
    List<Wait> needs = from.needs();
    Deque<Wait> found = null;
    for (Wait needed : needs) {
      Deque<Wait> path = path(needed, ends, new HashSet<>());
      if (path == null) {
        return null;
      }
      found = path.getLast().equals(from) ? found : path;
    }
    if (found == null || !from.needs().equals(needs)) {
      return null;
    }
    found.addFirst(from);
    return found;
  }
}
