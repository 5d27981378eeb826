package dev.belfry.events;

import java.time.Clock;
import java.util.Collections;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;

/** The meters of a bus that keeps statistics. */
final class Meters {
  /** Past this many names, undeclared ones share a meter, so that memory stays flat. */
  private static final int LIMIT = 1024;

  private static final String OTHERS = "*";

  private final Clock clock;
  private final Map<String, Meter> byName = new ConcurrentHashMap<>();

  Meters(Clock clock) {
    this.clock = clock;
  }

  Meter of(String name, boolean declared) {
    boolean own = declared || byName.size() < LIMIT || byName.containsKey(name);
    return byName.computeIfAbsent(own ? name : OTHERS, key -> new Meter(clock));
  }

  SortedMap<String, EventStatistics> read() {
    SortedMap<String, EventStatistics> all = new TreeMap<>();
    byName.forEach((name, meter) -> all.put(name, meter.read()));
    return Collections.unmodifiableSortedMap(all);
  }
}
