package dev.belfry.events.listeners;

import dev.belfry.events.names.NamePattern;
import dev.belfry.spi.DispatchTable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds listeners among the events of one schema, or of a whole bus. A search for a view looks at
 * the view's listeners if they are fewer than those of the events. Needs the registry's lock.
 */
final class ListenerSearch {
  private final EventIndex index;
  private final @Nullable DispatchTable among;

  ListenerSearch(EventIndex index, @Nullable DispatchTable among) {
    this.index = index;
    this.among = among;
  }

  /** Returns every listener of the bus. */
  Set<ListenerEntry> all() {
    return listeners(index.made(), index.near(NamePattern.ALL));
  }

  /** Counts the listeners that hear some event which the pattern matches. */
  int count(NamePattern pattern) {
    List<EventEntry<?, ?>> events = index.matching(among, pattern);
    if (events.size() == 1 && (among != null || pattern.isName())) {
      return events.get(0).size();
    }
    Set<ListenerEntry> hearing = listeners(events, List.of());
    for (ListenerEntry listener : listeners(List.of(), near(pattern))) {
      if (listener.spansTheBus() && pattern.overlaps(Objects.requireNonNull(listener.pattern()))) {
        hearing.add(listener);
      }
    }
    return hearing.size();
  }

  /** Only a search of the whole bus finds listeners by their pattern. */
  private List<Collection<ListenerLink<?>>> near(NamePattern pattern) {
    return among == null ? index.near(pattern) : List.of();
  }

  private static Set<ListenerEntry> listeners(
      Collection<EventEntry<?, ?>> events, List<Collection<ListenerLink<?>>> patterns) {
    Set<ListenerEntry> found = new LinkedHashSet<>();
    events.forEach(event -> event.links().forEach(link -> found.add(link.listener())));
    patterns.forEach(group -> group.forEach(link -> found.add(link.listener())));
    return found;
  }

  /** Returns those of some listeners that an {@code off} through a view, or the bus, may remove. */
  List<ListenerEntry> removable(Collection<ListenerEntry> some, @Nullable ViewScope through) {
    List<ListenerEntry> found = new ArrayList<>(some);
    found.removeIf(
        listener ->
            listener.isPinned()
                || !ViewScope.reaches(through, listener.view())
                || (among != null && index.allLinks(listener).stream().noneMatch(this::isAmong)));
    return found;
  }

  private boolean isAmong(ListenerLink<?> link) {
    EventEntry<?, ?> event = link.event();
    return event != null && event.table() == among;
  }

  /**
   * Takes the events that match a pattern from typed listeners that also hear others, and returns
   * the listeners that hear nothing else.
   */
  List<ListenerEntry> withdraw(NamePattern pattern, @Nullable ViewScope through) {
    Set<EventEntry<?, ?>> matched = new LinkedHashSet<>(index.matching(among, pattern));
    List<Collection<ListenerLink<?>>> near = near(pattern);
    int onTheBus =
        matched.stream().mapToInt(EventEntry::size).sum()
            + near.stream().mapToInt(Collection::size).sum();
    List<ListenerEntry> covered = new ArrayList<>();
    for (ListenerEntry listener :
        removable(
            through != null && through.isSmallerThan(onTheBus)
                ? through.listeners()
                : listeners(matched, near),
            through)) {
      if (listener.spansTheBus()) {
        if (among == null && pattern.covers(Objects.requireNonNull(listener.pattern()))) {
          covered.add(listener);
        }
        continue;
      }
      List<ListenerLink<?>> inside = new ArrayList<>(index.allLinks(listener));
      if (!inside.removeIf(link -> link.event() != null && !matched.contains(link.event()))) {
        covered.add(listener);
      } else if (listener.isTyped()) {
        for (ListenerLink<?> link : inside) {
          link.withdraw();
          index.unlink(link);
          listener.drop(link);
        }
      }
    }
    return covered;
  }
}
