package dev.belfry.benchmarks.outbox;

import dev.belfry.benchmarks.Standard;
import java.sql.Connection;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** From a commit to its listener, in a system that has been idle. */
@BenchmarkMode(Mode.SampleTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 1, time = 3)
@Measurement(iterations = 1, time = 20)
@Fork(1)
@SuppressWarnings("NullAway.Init") // JMH calls the set-up first.
public class IdleOutboxBenchmark extends Standard {
  /** Which instance delivers: the one that has stored the event, or another. */
  @Param({"same", "other"})
  public String instance = "";

  private final Semaphore heard = new Semaphore(0);
  private Postgres postgres;
  private Service worker;
  private Service writer;
  private Connection uncommitted;

  @Setup
  public void start() throws Exception {
    postgres = new Postgres();
    worker = new Service(postgres.pool(), heard);
    writer = instance.equals("same") ? worker : new Service(postgres.pool(), heard);
    worker.outbox.start();
  }

  /** Waits until the worker polls at its slowest, and for a random part of one such poll. */
  @Setup(Level.Invocation)
  public void store() throws Exception {
    Thread.sleep(150 + ThreadLocalRandom.current().nextInt(120));
    uncommitted = writer.store("account");
  }

  @TearDown
  public void stop() throws Exception {
    worker.close();
    postgres.close();
  }

  @Benchmark
  public void commitAndHear() throws Exception {
    try (Connection connection = uncommitted) {
      connection.commit();
    }
    Service.await(heard, 1);
  }
}
