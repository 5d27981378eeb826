package dev.belfry.benchmarks;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;

/** Times peers that take short turns, so that a drift in the machine's speed falls on all alike. */
public final class Turns {
  private static final long TURN_NANOS = 50_000_000;

  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  private final Map<String, Long> bytes = new HashMap<>();
  private final Map<String, Long> nanos = new HashMap<>();
  private final Map<String, Long> calls = new HashMap<>();

  /** Repeats a peer's work for one turn. */
  public void take(String peer, Callable<?> work) throws Exception {
    long allocated = THREADS.getCurrentThreadAllocatedBytes();
    long start = System.nanoTime();
    long count = repeat(work, start + TURN_NANOS);
    nanos.merge(peer, System.nanoTime() - start, Long::sum);
    bytes.merge(peer, THREADS.getCurrentThreadAllocatedBytes() - allocated, Long::sum);
    calls.merge(peer, count, Long::sum);
  }

  /** Repeats a peer's work on several threads, for a turn long enough to hide their start. */
  public void takeTogether(String peer, Callable<?> work, ExecutorService pool, int threads)
      throws Exception {
    long start = System.nanoTime();
    Callable<Long> share = () -> repeat(work, start + 2 * TURN_NANOS);
    for (Future<Long> count : pool.invokeAll(Collections.nCopies(threads, share))) {
      calls.merge(peer, count.get(), Long::sum);
    }
    nanos.merge(peer, System.nanoTime() - start, Long::sum);
  }

  private static long repeat(Callable<?> work, long end) throws Exception {
    long count = 0;
    do {
      Objects.requireNonNull(work.call());
      count++;
    } while (System.nanoTime() - end < 0);
    return count;
  }

  /** Returns the average time of a peer's work. */
  public double micros(String peer) {
    return nanos.getOrDefault(peer, 0L) / 1e3 / calls.getOrDefault(peer, 1L);
  }

  /** Returns how much a peer's work allocated on this thread, on average. */
  public double bytes(String peer) {
    return (double) bytes.getOrDefault(peer, 0L) / calls.getOrDefault(peer, 1L);
  }

  /** Forgets the turns so far. */
  public void reset() {
    bytes.clear();
    nanos.clear();
    calls.clear();
  }
}
