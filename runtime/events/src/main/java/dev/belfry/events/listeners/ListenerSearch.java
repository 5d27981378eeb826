package dev.belfry.events.listeners;

import dev.belfry.events.names.NamePattern;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds listeners among the events of one emitter, or of a whole bus. Needs the registry's lock.
 */
final class ListenerSearch {
  private final EventIndex index;
  private final List<EventEntry<?, ?>> events;

  /** The bus's patterns, which only a search of the whole bus finds by their pattern. */
  private final Set<ListenerLink<?>> spanning;

  ListenerSearch(EventIndex index, @Nullable List<EventEntry<?, ?>> among) {
    this.index = index;
    this.events = among != null ? among : index.declared();
    this.spanning = among != null ? Set.of() : index.spanning();
  }

  Set<ListenerEntry> all() {
    return find(event -> true, pattern -> true);
  }

  /** Returns the listeners that hear some event which the pattern matches. */
  Set<ListenerEntry> hearing(NamePattern pattern) {
    return find(event -> pattern.matches(event.segments()), pattern::overlaps);
  }

  private Set<ListenerEntry> find(
      Predicate<EventEntry<?, ?>> event, Predicate<NamePattern> pattern) {
    return Stream.concat(
            events.stream().filter(event).flatMap(found -> found.links().stream()),
            spanning.stream().filter(link -> pattern.test(patternOf(link))))
        .map(ListenerLink::listener)
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  private static NamePattern patternOf(ListenerLink<?> link) {
    return Objects.requireNonNull(link.listener().pattern());
  }

  /** Returns the listeners that an {@code off} through a view, or else the bus, may remove. */
  List<ListenerEntry> removable(@Nullable ViewScope through) {
    return all().stream()
        .filter(listener -> !listener.isPinned() && ViewScope.reaches(through, listener.view()))
        .toList();
  }

  /**
   * Takes the events that match a pattern from typed listeners that also hear others, and returns
   * the listeners that hear nothing else.
   */
  List<ListenerEntry> withdraw(NamePattern pattern, @Nullable ViewScope through) {
    Set<EventEntry<?, ?>> matched = new HashSet<>(events);
    matched.removeIf(event -> !pattern.matches(event.segments()));
    List<ListenerEntry> covered = new ArrayList<>();
    for (ListenerEntry listener : removable(through)) {
      List<ListenerLink<?>> inside = new ArrayList<>(listener.links());
      inside.removeIf(
          link ->
              link.event() != null
                  ? !matched.contains(link.event())
                  : !(spanning.contains(link) && pattern.covers(patternOf(link))));
      if (inside.size() == listener.links().size()) {
        covered.add(listener);
      } else if (listener.isTyped()) {
        inside.forEach(ListenerLink::withdraw);
        inside.forEach(index::unlink);
        listener.links().removeAll(inside);
      }
    }
    return covered;
  }
}
