package dev.belfry.events.report;

import dev.belfry.events.EventStatistics;
import java.time.Clock;
import java.util.Collections;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;

/** The counters of a bus that keeps statistics. */
final class BusCounters {
  /** Past this many names, undeclared ones share their counters, so that memory stays flat. */
  private static final int LIMIT = 1024;

  private static final String OTHERS = "*";

  private final Clock clock;
  private final Map<String, EventCounters> byName = new ConcurrentHashMap<>();

  BusCounters(Clock clock) {
    this.clock = clock;
  }

  EventCounters of(String name, boolean declared) {
    boolean own = declared || byName.size() < LIMIT || byName.containsKey(name);
    return byName.computeIfAbsent(
        own ? name : OTHERS, key -> new EventCounters(clock, clock.equals(Clock.systemUTC())));
  }

  SortedMap<String, EventStatistics> read() {
    SortedMap<String, EventStatistics> all = new TreeMap<>();
    byName.forEach((name, counters) -> all.put(name, counters.read()));
    return Collections.unmodifiableSortedMap(all);
  }

  EventStatistics read(String name) {
    EventCounters counters = byName.get(name);
    return counters == null ? new EventStatistics(0, 0, 0, 0, 0) : counters.read();
  }
}
