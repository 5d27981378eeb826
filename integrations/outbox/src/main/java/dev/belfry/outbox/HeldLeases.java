package dev.belfry.outbox;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The leases that a worker holds. For one thread. */
final class HeldLeases {
  /** How long a suspect runs without the others, so that a slow one does not hold them up. */
  private static final Duration ALONE_FOR = Duration.ofSeconds(2);

  private static final int MOST_REMEMBERED = 256;

  private final Map<Long, Lease> byLane = new HashMap<>();
  private final Map<Lease, Long> takenAt = new HashMap<>();
  private final Deque<Long> endedAt = new ArrayDeque<>();

  /** Suspects run one at a time, so that the blame for a further crash falls on the right event. */
  private final Deque<Lease> suspects = new ArrayDeque<>();

  private final Alarm alone = new Alarm();
  private @Nullable Lease runningSuspect;

  /** Takes a lease, unless the lane is still held here under one that had run out. */
  boolean add(Lease lease) {
    if (byLane.putIfAbsent(lease.lane, lease) != null) {
      return false;
    }
    takenAt.put(lease, System.nanoTime());
    if (lease.suspect) {
      suspects.add(lease);
    }
    return true;
  }

  void remove(Lease lease) {
    byLane.remove(lease.lane);
    takenAt.remove(lease);
    runningSuspect = lease == runningSuspect ? null : runningSuspect;
    endedAt.add(System.nanoTime());
    if (endedAt.size() > MOST_REMEMBERED) {
      endedAt.remove();
    }
  }

  /** Returns the suspect that may start now, if any. */
  @Nullable Lease nextSuspect() {
    return runningSuspect == null || alone.isDue() ? suspects.peek() : null;
  }

  void startSuspect(Lease suspect, boolean hasAnEvent) {
    suspects.remove(suspect);
    if (hasAnEvent) {
      runningSuspect = suspect;
      alone.setIn(ALONE_FOR);
    }
  }

  int endedWithin(long nanos) {
    long now = System.nanoTime();
    endedAt.removeIf(time -> now - time > nanos);
    return endedAt.size();
  }

  /** Returns the leases that have been held for so long, each one time. */
  List<Lease> newlyOlderThan(long nanos) {
    long now = System.nanoTime();
    List<Lease> old =
        takenAt.entrySet().stream()
            .filter(taken -> now - taken.getValue() > nanos)
            .map(Map.Entry::getKey)
            .toList();
    old.forEach(takenAt::remove);
    return old;
  }

  Collection<Lease> all() {
    return byLane.values();
  }

  int size() {
    return byLane.size();
  }

  boolean isEmpty() {
    return byLane.isEmpty();
  }
}
