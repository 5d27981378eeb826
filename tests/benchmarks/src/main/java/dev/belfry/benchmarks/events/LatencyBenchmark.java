package dev.belfry.benchmarks.events;

import dev.belfry.benchmarks.Standard;
import java.util.concurrent.atomic.AtomicLong;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/** Time from queueing one event until its emitter sees that the other thread has heard it. */
@BenchmarkMode(Mode.SampleTime)
public class LatencyBenchmark extends Standard {
  private static final long LIMIT_NANOS = 30_000_000_000L;

  @Param({"belfry", "disruptorBlocking", "disruptorYielding"})
  String queue = "belfry";

  /** The silence before each event. After a long one, a thread that can sleep has to be woken. */
  @Param({"0", "200"})
  int pauseMicros;

  private final Tick tick = new Tick();
  private final AtomicLong heard = new AtomicLong();
  private long sent;
  private long deadline;

  @SuppressWarnings("NullAway.Init") // JMH sets it up.
  private Queued queued;

  @Setup
  public void subscribe() {
    queued = Queued.of(queue, each -> heard.lazySet(heard.get() + each.amount));
  }

  @TearDown
  public void stop() {
    queued.close();
  }

  @Setup(Level.Invocation)
  public void pause() {
    long start = System.nanoTime();
    deadline = start + LIMIT_NANOS;
    while (System.nanoTime() - start < pauseMicros * 1000L) {
      Thread.onSpinWait();
    }
  }

  @Benchmark
  public void one() {
    queued.add(tick);
    sent++;
    for (int spins = 1; heard.get() != sent; spins++) {
      if (spins % 65_536 == 0 && System.nanoTime() - deadline > 0) {
        throw new IllegalStateException("An event was not delivered.");
      }
      Thread.onSpinWait();
    }
  }
}
