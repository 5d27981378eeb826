package dev.belfry.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import dev.belfry.fixtures.Database;
import dev.belfry.fixtures.Jvm;
import dev.belfry.fixtures.KafkaCluster;
import dev.belfry.fixtures.Sql;
import dev.belfry.fixtures.Waiting;
import dev.belfry.jackson.JacksonCodec;
import dev.belfry.kafka.AccountsPayload.Paid;
import dev.belfry.outbox.Inbox;
import dev.belfry.outbox.Outbox;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * From one service's commits, through its outbox and three brokers, to the inbox of three workers
 * in JVMs of their own. {@code -Dkafka.events=100000} runs the full size.
 */
@Tag("slow")
class CrashTest {
  private static final int EVENTS = Integer.getInteger("kafka.events", 5000);
  private static final int KEYS = EVENTS / 100;

  /** Books each payment once, and counts any that does not follow its account's last. */
  static final class Worker {
    public static void main(String[] args) throws IOException {
      AccountsEmitter accounts = AccountsEmitter.create();
      try (HikariDataSource pool = pool(args[2]);
          Inbox inbox = Inbox.builder(pool).keepFor(Duration.ofDays(1)).build()) {
        accounts.on(
            Paid.class,
            event ->
                inbox.once(
                    "ledger",
                    event,
                    transaction ->
                        Sql.execute(
                            transaction,
                            "UPDATE balances SET cents = cents + %1$d, last = %1$d, faults = faults + abs(%1$d - last - 1), worker = '%3$s' WHERE account = '%2$s'"
                                .formatted(
                                    event.payload().number(),
                                    event.payload().account(),
                                    args[3]))));
        try (KafkaBridge bridge =
            bridge(args[0], args[1])
                .group("billing")
                .concurrency(8)
                .replay()
                .receive(accounts, "**")
                .build()) {
          System.in.readAllBytes();
          bridge.stopReceiving();
        }
      }
    }
  }

  private final List<Process> workers = new ArrayList<>();

  private static HikariDataSource pool(String url) {
    HikariDataSource pool = new HikariDataSource();
    pool.setJdbcUrl(url);
    return pool;
  }

  private static KafkaBridge.Builder bridge(String servers, String topic) {
    return KafkaBridge.builder(
            Map.of(
                "bootstrap.servers",
                servers,
                "session.timeout.ms",
                6000,
                "heartbeat.interval.ms",
                500,
                "default.api.timeout.ms",
                60_000))
        .codec(JacksonCodec.create())
        .topic(topic);
  }

  @AfterEach
  void endWorkers() {
    workers.forEach(worker -> worker.destroyForcibly().onExit().join());
  }

  @Test
  @Timeout(1500)
  void everyBalanceIsExactAndEachKeyInOrderThoughABrokerAndAWorkerAreKilled() throws Exception {
    String billingUrl = Database.POSTGRESQL.newUrl();
    Sql billing = new Sql(billingUrl);
    billing.run(
        "CREATE TABLE balances (account TEXT PRIMARY KEY, cents BIGINT, last INTEGER, faults INTEGER, worker TEXT)",
        "INSERT INTO balances SELECT 'account ' || n, 0, 0, 0, '' FROM generate_series(0, "
            + (KEYS - 1)
            + ") n");
    AccountsEmitter accounts = AccountsEmitter.create();
    try (KafkaCluster kafka = new KafkaCluster(3, "");
        HikariDataSource shop = pool(Database.POSTGRESQL.newUrl())) {
      String topic = kafka.newTopic(6, Map.of());
      for (int i = 0; i < 3; i++) {
        workers.add(
            Jvm.command(
                    List.of("-Xmx128m", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"),
                    Worker.class,
                    kafka.servers(),
                    topic,
                    billingUrl,
                    "" + i)
                .redirectOutput(Path.of("target", "worker" + i + ".log").toFile())
                .start());
      }
      try (KafkaBridge bridge = bridge(kafka.servers(), topic).send(accounts, "**").build();
          Outbox outbox =
              Outbox.builder(shop)
                  .codec(JacksonCodec.create())
                  .share(accounts)
                  .threads(4)
                  .build()) {
        outbox.start();
        pay(shop, outbox, accounts, 1, 40);
        awaitBooked(billing, EVENTS / 10);
        pay(shop, outbox, accounts, 41, 60);
        kafka.kill(1);
        pay(shop, outbox, accounts, 61, 90);
        awaitBooked(billing, EVENTS * 7 / 10);
        String busiest =
            billing
                .rows("SELECT worker FROM balances GROUP BY worker ORDER BY SUM(last) DESC")
                .get(0);
        pay(shop, outbox, accounts, 91, 95);
        awaitBooked(billing, EVENTS * 91 / 100);
        workers.remove(Integer.parseInt(busiest)).destroyForcibly();
        pay(shop, outbox, accounts, 96, 100);
        awaitBooked(billing, EVENTS);
        Waiting.until(() -> outbox.backlog().size() == 0 && bridge.trouble().isEmpty());
        kafka.awaitSettled(topic, "billing");
      }
    }

    assertThat(billing.rows("SELECT DISTINCT cents, last, faults FROM balances"))
        .containsExactly("5050 100 0");
  }

  /** Commits some rounds of payments, and beside each a transaction that rolls back. */
  private static void pay(
      DataSource shop, Outbox outbox, AccountsEmitter accounts, int first, int last)
      throws SQLException {
    try (Connection transaction = shop.getConnection()) {
      transaction.setAutoCommit(false);
      for (int round = first; round <= last; round++) {
        int number = round;
        outbox.within(transaction, () -> accounts.emit().paid("account 0", 1000));
        transaction.rollback();
        outbox.within(
            transaction,
            () ->
                IntStream.range(0, KEYS)
                    .forEach(key -> accounts.emit().paid("account " + key, number)));
        transaction.commit();
      }
    }
  }

  private void awaitBooked(Sql billing, int count) {
    Waiting.until(
        Duration.ofMinutes(10),
        () -> {
          assertThat(workers).allMatch(Process::isAlive);
          LockSupport.parkNanos(50_000_000); // Each question costs the server a process.
          return Long.parseLong(billing.rows("SELECT SUM(last) FROM balances").get(0)) >= count;
        });
  }
}
