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
import org.jspecify.annotations.Nullable;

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
      if (route.detached || event.forgotten) {
        return route.listeners();
      }
      Event<P> kept = event.keep(++sequence, now);
      recent.addLast(kept);
      if (recent.size() > hub.settings.history) {
        recent.removeFirst();
      }
      if (route.row.has(Row.STICKY)) {
        event.displaced = sticky.put(route, kept);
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
    found.removeIf(event -> !wanted.test(event.route));
    return inOrder(found);
  }

  /**
   * Returns what a new listener would have heard live, oldest first. One that hears only once gets
   * no sticky value but the current one. Needs the hub's lock.
   */
  List<Event<?>> replayFor(int order, boolean once) {
    List<Event<?>> found = new ArrayList<>(recent);
    found.removeIf(
        event -> order >= event.stamp().stoppedAt || (once && event.route.row.has(Row.STICKY)));
    for (Event<?> last : sticky.values()) {
      Event<?> heard = lastHeard(last, order);
      if (heard != null) {
        found.add(heard);
      }
    }
    return inOrder(found);
  }

  /** Goes back from a sticky value to the last that was not stopped before a listener's turn. */
  static @Nullable Event<?> lastHeard(@Nullable Event<?> last, int order) {
    while (last != null && order >= last.stamp().stoppedAt) {
      last = last.stamp().earlier;
    }
    return last;
  }

  private static List<Event<?>> inOrder(List<Event<?>> events) {
    return events.stream()
        .distinct()
        .sorted(Comparator.comparingLong(event -> event.stamp().sequence))
        .toList();
  }

  /** Forgets events by their route: through a view, only those that were emitted through it. */
  void clear(Predicate<Route<?, ?>> wanted, @Nullable Lease through) {
    forget(
        event ->
            wanted.test(event.route) && (through == null || through.covers(event.stamp().lease)));
  }

  void forget(Predicate<Event<?>> wanted) {
    synchronized (hub.lock) {
      recent.removeIf(wanted);
      sticky.values().removeIf(wanted);
      recent.forEach(event -> forgetEarlier(event, wanted));
      sticky.values().forEach(event -> forgetEarlier(event, wanted));
    }
  }

  private static void forgetEarlier(Event<?> event, Predicate<Event<?>> wanted) {
    Event<?> earlier = event.stamp().earlier;
    if (earlier != null && wanted.test(earlier)) {
      event.stamp().earlier = null;
    } else if (earlier != null) {
      forgetEarlier(earlier, wanted);
    }
  }
}
