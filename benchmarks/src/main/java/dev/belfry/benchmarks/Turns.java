package dev.belfry.benchmarks;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;

/** Times peers that take short turns, so that a drift in the machine's speed falls on all alike. */
public final class Turns {
  private static final long TURN_NANOS = 50_000_000;

  private final Map<String, Long> nanos = new HashMap<>();
  private final Map<String, Long> calls = new HashMap<>();

  /** Repeats a peer's work for one turn. */
  public void take(String peer, Callable<?> work) throws Exception {
    long start = System.nanoTime();
    long count = 0;
    do {
      Objects.requireNonNull(work.call());
      count++;
    } while (System.nanoTime() - start < TURN_NANOS);
    nanos.merge(peer, System.nanoTime() - start, Long::sum);
    calls.merge(peer, count, Long::sum);
  }

  /** Returns the average time of a peer's work. */
  public double micros(String peer) {
    return nanos.getOrDefault(peer, 0L) / 1e3 / calls.getOrDefault(peer, 1L);
  }

  /** Forgets the turns so far. */
  public void reset() {
    nanos.clear();
    calls.clear();
  }
}
