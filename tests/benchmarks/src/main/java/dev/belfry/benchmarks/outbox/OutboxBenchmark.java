package dev.belfry.benchmarks.outbox;

import dev.belfry.benchmarks.Standard;
import dev.belfry.benchmarks.Turns;
import dev.belfry.benchmarks.outbox.modulith.ModulithService;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import javax.sql.DataSource;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.transaction.support.TransactionTemplate;

/**
 * From the first commit of a batch to its last event heard. Four threads commit one event at a
 * time, over 1,000 keys. The peers take turns on one server.
 */
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 1, time = 40)
@Measurement(iterations = 3, time = 10)
@Fork(
    value = 1,
    jvmArgs = {"-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch"})
@SuppressWarnings("NullAway.Init") // JMH calls the set-up first.
public class OutboxBenchmark extends Standard {
  private static final int BATCH = 4000;
  private static final int WRITERS = 4;

  /** The microseconds that one event took, on average. */
  @AuxCounters(AuxCounters.Type.EVENTS)
  @State(org.openjdk.jmh.annotations.Scope.Thread)
  public static class Micros {
    private final Turns turns = new Turns();

    @Setup(Level.Iteration)
    public void reset() {
      turns.reset();
    }

    public double belfry() {
      return turns.micros("belfry") / BATCH;
    }

    public double modulith() {
      return turns.micros("modulith") / BATCH;
    }

    public double modulithLight() {
      return turns.micros("modulithLight") / BATCH;
    }
  }

  private interface Peer {
    void commit(String account) throws SQLException;
  }

  private final Semaphore heard = new Semaphore(0);
  private final Deque<AutoCloseable> open = new ArrayDeque<>();
  private final Map<String, Peer> peers = new LinkedHashMap<>();
  private final ExecutorService writers = Executors.newFixedThreadPool(WRITERS);
  private DataSource source;

  @Setup
  public void start() throws Exception {
    Postgres postgres = new Postgres();
    open.push(postgres);
    source = postgres.pool();
    Service service = new Service(postgres.pool(), heard);
    open.push(service);
    service.outbox.start();
    peers.put("belfry", service::commit);

    ConfigurableApplicationContext spring = ModulithService.start(postgres.pool(), heard);
    open.push(spring);
    TransactionTemplate transactions = spring.getBean(TransactionTemplate.class);
    peers.put(
        "modulith",
        account ->
            transactions.executeWithoutResult(
                status -> spring.publishEvent(new ModulithService.Made(account, 4200))));
    peers.put(
        "modulithLight",
        account ->
            transactions.executeWithoutResult(
                status -> spring.publishEvent(new ModulithService.MadeLightly(account, 4200))));
  }

  @TearDown
  public void stop() throws Exception {
    writers.shutdown();
    for (AutoCloseable each : open) {
      each.close();
    }
  }

  @Benchmark
  public void round(Micros micros) throws Exception {
    for (Map.Entry<String, Peer> peer : peers.entrySet()) {
      micros.turns.take(peer.getKey(), () -> batch(peer.getValue()));
      // What a peer does after its last listener must not fall into the next one's turn.
      Postgres.awaitNoRow(
          source, "SELECT 1 FROM belfry_outbox UNION ALL SELECT 1 FROM event_publication");
    }
  }

  private int batch(Peer peer) throws Exception {
    AtomicInteger next = new AtomicInteger();
    Callable<Integer> writer =
        () -> {
          for (int number = next.getAndIncrement();
              number < BATCH;
              number = next.getAndIncrement()) {
            peer.commit("account " + number % 1000);
          }
          return BATCH;
        };
    for (Future<Integer> written : writers.invokeAll(Collections.nCopies(WRITERS, writer))) {
      written.get();
    }
    Service.await(heard, BATCH);
    return BATCH;
  }
}
