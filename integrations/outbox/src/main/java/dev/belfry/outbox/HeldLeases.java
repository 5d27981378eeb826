package dev.belfry.outbox;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The leases that a worker holds. For one thread, but for {@link #size}. */
final class HeldLeases {
  /** How long a suspect runs without the others, so that a slow one does not hold them up. */
  private static final Duration ALONE_FOR = Duration.ofSeconds(2);

  private static final int MOST_REMEMBERED = 256;

  static final int LEAST_DEPTH = 32;
  private static final int MOST_DEPTH = 4096;

  /** How many events may be held before each further lease gets the least. */
  private static final int MOST_EVENTS = 4096;

  private final Map<Long, Lease> byLane = new ConcurrentHashMap<>();
  private final Map<Lease, Long> takenAt = new HashMap<>();
  private final Deque<Long> endedAt = new ArrayDeque<>();

  /** Suspects run one at a time, so that the blame for a further crash falls on the right event. */
  private final Deque<Lease> suspects = new ArrayDeque<>();

  private final Alarm alone = new Alarm();
  private @Nullable Lease runningSuspect;
  private int depth = LEAST_DEPTH;
  private int events;

  /** Takes a lease, unless the lane is still held here under one that had run out. */
  boolean add(Lease lease) {
    if (byLane.putIfAbsent(lease.lane, lease) != null) {
      return false;
    }
    takenAt.put(lease, System.nanoTime());
    events += lease.events.size();
    if (lease.suspect) {
      suspects.add(lease);
    }
    return true;
  }

  void remove(Lease lease) {
    byLane.remove(lease.lane);
    takenAt.remove(lease);
    events -= lease.events.size();
    int heard = lease.heard().size();
    if (heard >= depth) {
      depth = Math.min(depth * 2, MOST_DEPTH);
    } else if (lease.events.size() > Math.max(LEAST_DEPTH, 2 * heard)) {
      depth = Math.max(depth / 2, LEAST_DEPTH);
    }
    runningSuspect = lease == runningSuspect ? null : runningSuspect;
    endedAt.add(System.nanoTime());
    if (endedAt.size() > MOST_REMEMBERED) {
      endedAt.remove();
    }
  }

  /**
   * Returns how many events to read for each of so many new leases. That grows while a key's
   * listeners keep up, since finding its first event costs much when a long snapshot keeps all the
   * removed ones before it.
   */
  int depthFor(int leases) {
    int share = Math.max(LEAST_DEPTH, (MOST_EVENTS - events) / leases);
    return Math.min(depth, Integer.highestOneBit(share));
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

  /** Returns the leases that have been held for so long since they were last returned. */
  List<Lease> eachTimeOlderThan(long nanos) {
    long now = System.nanoTime();
    List<Lease> old =
        takenAt.entrySet().stream()
            .filter(taken -> now - taken.getValue() > nanos)
            .map(Map.Entry::getKey)
            .toList();
    old.forEach(lease -> takenAt.put(lease, now));
    return old;
  }

  Collection<Lease> all() {
    return byLane.values();
  }

  int size() {
    return byLane.size();
  }
}
