package dev.belfry.benchmarks.events;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.belfry.annotations.Events;
import dev.belfry.annotations.Key;
import dev.belfry.benchmarks.Standard;
import dev.belfry.events.ListenOptions;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/** Time per event for a listener that waits 1 ms, on 16 threads, with keys drawn from 1,000. */
@OperationsPerInvocation(ConcurrencyBenchmark.BATCH)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
public class ConcurrencyBenchmark extends Standard {
  static final int BATCH = 4000;
  private static final int THREADS = 16;

  /** The schema. */
  @Events("account")
  public interface Accounts {
    void paid(@Key String account);
  }

  private final ExecutorService pool = Executors.newFixedThreadPool(THREADS);
  private final ConcurrencyBenchmark_AccountsEmitter accounts =
      ConcurrencyBenchmark_AccountsEmitter.create();
  private final Semaphore heard = new Semaphore(0);
  private final String[] keys =
      new Random(1).ints(BATCH, 0, 1000).mapToObj(key -> "account-" + key).toArray(String[]::new);

  @Setup
  public void subscribe() {
    accounts.on(ListenOptions.defaults().executor(pool).concurrency(THREADS)).paid(this::hear);
  }

  @TearDown
  public void stop() {
    accounts.bus().close();
    pool.shutdown();
  }

  private void hear(String account) {
    // A loop, since a permit that a lock has left would end one park at once.
    for (long end = System.nanoTime() + MILLISECONDS.toNanos(1); end - System.nanoTime() > 0; ) {
      LockSupport.parkNanos(account, end - System.nanoTime());
    }
    heard.release();
  }

  private void awaitBatch() throws InterruptedException {
    if (!heard.tryAcquire(BATCH, 30, SECONDS)) {
      throw new IllegalStateException("A batch was not delivered.");
    }
  }

  @Benchmark
  public void belfry() throws InterruptedException {
    for (String key : keys) {
      accounts.emit().paid(key);
    }
    awaitBatch();
  }

  @Benchmark
  public void plainPool() throws InterruptedException {
    for (String key : keys) {
      pool.execute(() -> hear(key));
    }
    awaitBatch();
  }
}
