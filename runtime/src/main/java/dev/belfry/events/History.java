package dev.belfry.events;

import dev.belfry.spi.Row;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** The events that a bus has kept: its last few, and the last of each sticky one. */
final class History {
  private final Hub hub;

  // Guarded by the hub's lock.
  private final Deque<Event<?>> recent = new ArrayDeque<>();
  private final Map<Route<?, ?>, Event<?>> sticky = new HashMap<>();
  private long sequence;

  private final Clock clock;

  History(Hub hub) {
    this.hub = hub;
    this.clock = hub.settings.clock();
  }

  /**
   * Keeps an event and returns its listeners, in one step. So a listener that is added with replay
   * finds each event either here or live, and never both.
   */
  <P, L> Binding<L>[] keep(Route<P, L> route, Event<P> event) {
    Instant now = clock.instant();
    synchronized (hub.lock) {
      if (route.detached) {
        return route.listeners();
      }
      Event<P> kept = event.stamp(++sequence, now);
      recent.addLast(kept);
      if (recent.size() > hub.settings.history) {
        recent.removeFirst();
      }
      if (route.row.has(Row.STICKY)) {
        sticky.put(route, kept);
      }
      return route.listeners();
    }
  }

  /** Returns what is kept of the events whose route passes a test, oldest first, as it is kept. */
  List<Event<?>> find(Predicate<Route<?, ?>> wanted) {
    List<Event<?>> found;
    synchronized (hub.lock) {
      found = new ArrayList<>(recent);
      found.addAll(sticky.values());
    }
    return found.stream()
        .filter(event -> wanted.test(event.route))
        .distinct()
        .sorted(Comparator.comparingLong(event -> event.sequence().orElseThrow()))
        .toList();
  }

  void clear(Predicate<Route<?, ?>> wanted) {
    synchronized (hub.lock) {
      recent.removeIf(event -> wanted.test(event.route));
      sticky.keySet().removeIf(wanted);
    }
  }
}
