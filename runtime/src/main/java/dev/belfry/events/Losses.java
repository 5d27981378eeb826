package dev.belfry.events;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The events that are given up for one reason. They are counted under the locks, and reported once
 * those are released, since error listeners and the callbacks of futures are users' code.
 */
final class Losses {
  final String reason;
  private final @Nullable Throwable cause;
  private final Set<Event<?>> events = new LinkedHashSet<>();
  private final List<Runnable> reports = new ArrayList<>();

  Losses(String reason, @Nullable Throwable cause) {
    this.reason = reason;
    this.cause = cause;
  }

  /** Counts a drop, and describes it. */
  EventDroppedException count(Event<?> event) {
    events.add(event);
    return event.route.dropped(reason, cause);
  }

  /** Leaves a step for {@link #report}. */
  void later(Runnable step) {
    reports.add(step);
  }

  /** Takes the steps that were left. */
  void report() {
    reports.forEach(Runnable::run);
  }

  /** Returns each event that was counted, once. */
  List<Event<?>> events() {
    return List.copyOf(events);
  }

  /** Says how many events have each name. */
  static Map<String, Long> tally(List<Event<?>> events) {
    return events.stream()
        .collect(Collectors.groupingBy(Event::name, TreeMap::new, Collectors.counting()));
  }
}
