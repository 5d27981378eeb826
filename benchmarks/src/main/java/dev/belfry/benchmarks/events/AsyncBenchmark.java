package dev.belfry.benchmarks.events;

import static java.util.concurrent.TimeUnit.SECONDS;

import com.google.common.eventbus.AllowConcurrentEvents;
import com.google.common.eventbus.AsyncEventBus;
import com.google.common.eventbus.Subscribe;
import dev.belfry.benchmarks.Standard;
import dev.belfry.events.Bus;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/** Time per event to queue a batch and have one other thread deliver it, in order. */
@OperationsPerInvocation(AsyncBenchmark.BATCH)
public class AsyncBenchmark extends Standard {
  static final int BATCH = 50_000;

  private final Tick tick = new Tick();
  private final Tally tally = new Tally();
  private final ExecutorService thread = Executors.newSingleThreadExecutor();
  private final TicksEmitter belfry = TicksEmitter.of(Bus.builder().executor(thread).build());
  private final AsyncEventBus guava = new AsyncEventBus(thread);

  /** Signals the end of each batch. */
  static final class Tally {
    final Semaphore batches = new Semaphore(0);
    private int heard;

    @Subscribe
    @AllowConcurrentEvents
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
    belfry.on().tick(tally::tick);
    guava.register(tally);
  }

  @TearDown
  public void stop() {
    thread.shutdown();
  }

  @Benchmark
  @SuppressWarnings("FutureReturnValueIgnored") // The tally shows that they all complete.
  public void belfry() throws InterruptedException {
    for (int i = 0; i < BATCH; i++) {
      belfry.emitAsync().tick(tick);
    }
    tally.awaitBatch();
  }

  @Benchmark
  public void guava() throws InterruptedException {
    for (int i = 0; i < BATCH; i++) {
      guava.post(tick);
    }
    tally.awaitBatch();
  }
}
