package dev.belfry.benchmarks.outbox;

import dev.belfry.benchmarks.Standard;
import dev.belfry.benchmarks.Turns;
import dev.belfry.events.Event;
import dev.belfry.outbox.Inbox;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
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

/** A listener's transaction that adds to a balance, with and without an inbox, on one thread. */
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 1, time = 15)
@Measurement(iterations = 3, time = 5)
@Fork(1)
@SuppressWarnings("NullAway.Init") // JMH calls the set-up first.
public class InboxBenchmark extends Standard {
  private static final int BATCH = 500;

  /** The microseconds that one transaction took, on average. */
  @AuxCounters(AuxCounters.Type.EVENTS)
  @State(org.openjdk.jmh.annotations.Scope.Thread)
  public static class Micros {
    private final Turns turns = new Turns();

    @Setup(Level.Iteration)
    public void reset() {
      turns.reset();
    }

    public double plain() {
      return turns.micros("plain") / BATCH;
    }

    public double firstTime() {
      return turns.micros("firstTime") / BATCH;
    }

    public double once() {
      return turns.micros("once") / BATCH;
    }
  }

  private interface Listener {
    void hear(Event<?> event) throws SQLException;
  }

  private final PaymentsEmitter payments = PaymentsEmitter.create();
  private Postgres postgres;
  private DataSource source;
  private Inbox inbox;
  private Event<?> latest;

  @Setup
  public void start() throws Exception {
    postgres = new Postgres();
    source = postgres.pool();
    inbox = Inbox.builder(source).keepFor(Duration.ofDays(1)).build();
    payments.on("**", event -> latest = event);
    try (Connection connection = source.getConnection();
        Statement statement = connection.createStatement()) {
      statement.execute("CREATE TABLE balance AS SELECT 0 AS cents");
    }
  }

  @TearDown
  public void stop() throws Exception {
    inbox.close();
    postgres.close();
  }

  @Benchmark
  public void round(Micros micros) throws Exception {
    micros.turns.take("plain", () -> batch(event -> commit(InboxBenchmark::credit)));
    micros.turns.take("firstTime", () -> batch(this::creditTheFirstTime));
    micros.turns.take(
        "once", () -> batch(event -> inbox.once("ledger", event, InboxBenchmark::credit)));
  }

  private int batch(Listener listener) throws SQLException {
    for (int i = 0; i < BATCH; i++) {
      payments.emit().made("account", 1);
      listener.hear(latest);
    }
    return BATCH;
  }

  private void creditTheFirstTime(Event<?> event) throws SQLException {
    commit(
        transaction -> {
          if (inbox.firstTime(transaction, "ledger", event)) {
            credit(transaction);
          }
        });
  }

  private void commit(Inbox.Effect effect) throws SQLException {
    try (Connection connection = source.getConnection()) {
      connection.setAutoCommit(false);
      effect.apply(connection);
      connection.commit();
    }
  }

  private static void credit(Connection transaction) throws SQLException {
    try (PreparedStatement update =
        transaction.prepareStatement("UPDATE balance SET cents = cents + 1")) {
      update.executeUpdate();
    }
  }
}
