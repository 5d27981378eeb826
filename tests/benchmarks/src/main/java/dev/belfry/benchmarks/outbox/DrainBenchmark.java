package dev.belfry.benchmarks.outbox;

import dev.belfry.benchmarks.Standard;
import java.sql.Connection;
import java.sql.Statement;
import java.util.concurrent.Semaphore;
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

/** One instance with a small heap works off a backlog, after one of 100,000 to warm up. */
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.SECONDS)
@Warmup(iterations = 1)
@Measurement(iterations = 1)
@Fork(value = 2, jvmArgs = "-Xmx128m")
@SuppressWarnings("NullAway.Init") // JMH calls the set-up first.
public class DrainBenchmark extends Standard {
  @Param({"100000", "1000000"})
  public int rows;

  private final Semaphore heard = new Semaphore(0);
  private int backlog;
  private Postgres postgres;
  private Service service;

  /** Stores one event for each of 1,000 keys, and has the database copy those. */
  @Setup(Level.Iteration)
  public void fill() throws Exception {
    backlog = backlog == 0 ? 100_000 : rows;
    postgres = new Postgres();
    service = new Service(postgres.pool(), heard);
    for (int key = 0; key < 1000; key++) {
      service.commit("account " + key);
    }
    String columns = "lane, event_name, event_key, message, message_bytes";
    try (Connection connection = service.source.getConnection();
        Statement statement = connection.createStatement()) {
      statement.execute(
          "INSERT INTO belfry_outbox (%1$s) SELECT %1$s FROM generate_series(2, %2$d) AS copy, belfry_outbox ORDER BY copy, id"
              .formatted(columns, backlog / 1000));
      statement.execute("CHECKPOINT");
    }
  }

  @TearDown(Level.Iteration)
  public void stop() throws Exception {
    service.close();
    postgres.close();
  }

  @Benchmark
  public void drain() throws Exception {
    service.outbox.start();
    Service.await(heard, backlog);
  }
}
