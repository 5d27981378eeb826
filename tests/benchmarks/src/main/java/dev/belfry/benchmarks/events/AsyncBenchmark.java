package dev.belfry.benchmarks.events;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.belfry.benchmarks.Standard;
import java.util.concurrent.Semaphore;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/** Time per event to queue a batch and have one other thread deliver it, in order. */
@OperationsPerInvocation(AsyncBenchmark.BATCH)
public class AsyncBenchmark extends Standard {
  static final int BATCH = 50_000;

  @Param({"belfry", "guava", "disruptorBlocking", "disruptorYielding"})
  String queue = "belfry";

  private final Tick tick = new Tick();
  private final Tally tally = new Tally();

  @SuppressWarnings("NullAway.Init") // JMH sets it up.
  private Queued queued;

  /** Signals the end of each batch. */
  static final class Tally {
    final Semaphore batches = new Semaphore(0);
    private int heard;

    void tick(Tick tick) {
      heard += tick.amount;
      if (heard == BATCH) {
        heard = 0;
        batches.release();
      }
    }

    void awaitBatch() throws InterruptedException {
      if (!batches.tryAcquire(30, SECONDS)) {
        throw new IllegalStateException("A batch was not delivered.");
      }
    }
  }

  @Setup
  public void subscribe() {
    queued = Queued.of(queue, tally::tick);
  }

  @TearDown
  public void stop() {
    queued.close();
  }

  @Benchmark
  public void batch() throws InterruptedException {
    for (int i = 0; i < BATCH; i++) {
      queued.add(tick);
    }
    tally.awaitBatch();
  }
}
