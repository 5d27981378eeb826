package dev.belfry.outbox;

import dev.belfry.messages.format.Backoff;
import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/**
 * The lanes of a batch that has failed. Each is left out of the batches until it has come through a
 * transaction of its own, so that one which never does holds up no other. For one thread.
 */
final class LanesApart {
  private static final Backoff PAUSES =
      Backoff.doubling(Duration.ofMillis(50), Duration.ofSeconds(10));

  /** With so many the fault is the database's, and taking more would only fill the memory. */
  private static final int MOST = 2000;

  private static final class Apart {
    final Alarm nextTry = new Alarm();
    int failures;
  }

  private final Map<Long, Apart> byLane = new LinkedHashMap<>();

  void add(Collection<Long> lanes) {
    lanes.forEach(lane -> byLane.putIfAbsent(lane, new Apart()));
  }

  boolean has(long lane) {
    return byLane.containsKey(lane);
  }

  boolean isFull() {
    return byLane.size() >= MOST;
  }

  /** Returns a further condition that leaves them out of a statement. */
  String leftOut() {
    return byLane.isEmpty()
        ? ""
        : byLane.keySet().stream()
            .map(Object::toString)
            .collect(Collectors.joining(", ", " AND lane NOT IN (", ")"));
  }

  /** Returns those whose turn has come, the ones that have failed least first. */
  List<Long> due() {
    return byLane.entrySet().stream()
        .filter(lane -> lane.getValue().nextTry.isDue())
        .sorted(Comparator.comparingInt(lane -> lane.getValue().failures))
        .map(Map.Entry::getKey)
        .toList();
  }

  /** Returns how often a lane has failed by itself. */
  int failuresOf(long lane) {
    return Objects.requireNonNull(byLane.get(lane)).failures;
  }

  void failed(long lane) {
    Apart apart = Objects.requireNonNull(byLane.get(lane));
    apart.nextTry.setIn(PAUSES.after(++apart.failures));
  }

  void cameThrough(long lane) {
    byLane.remove(lane);
  }

  long countFailed() {
    return byLane.values().stream().filter(apart -> apart.failures > 0).count();
  }
}
