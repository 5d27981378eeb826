package dev.belfry.outbox;

import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import dev.belfry.fixtures.Database;
import dev.belfry.fixtures.Jvm;
import dev.belfry.fixtures.Sql;
import dev.belfry.fixtures.Waiting;
import dev.belfry.jackson.JacksonCodec;
import dev.belfry.outbox.AccountEventsPayload.Paid;
import java.io.BufferedReader;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Instances in JVMs of their own, on each server. {@code -Doutbox.events=100000} runs the full
 * size.
 */
@Tag("slow")
@ParameterizedClass
@EnumSource(value = Database.class, mode = EnumSource.Mode.EXCLUDE, names = "H2")
class CrashTest {
  private static final int EVENTS = Integer.getInteger("outbox.events", 3000);
  private static final int KEYS = EVENTS / 100;
  private static final int WRITERS = 5;

  /** Notes each event that it hears, adds it to a balance once, and dies on a negative number. */
  static final class Instance {
    public static void main(String[] args) throws IOException {
      DataSource pool = pool(args[0]);
      AccountEventsEmitter accounts = AccountEventsEmitter.create();
      accounts.bus().onError(failure -> {});
      accounts
          .on()
          .paid(
              (account, number) -> {
                if (number < 0) {
                  Runtime.getRuntime().halt(1);
                }
                try (Connection connection = pool.getConnection()) {
                  Sql.execute(
                      connection,
                      "INSERT INTO heard (account, number, instance) VALUES ('%s', %d, '%s')"
                          .formatted(account, number, args[1]));
                } catch (SQLException e) {
                  throw new IllegalStateException(e);
                }
              });
      Inbox inbox = Inbox.builder(pool).keepFor(Duration.ofDays(1)).build();
      accounts.on(
          Paid.class,
          event ->
              inbox.once(
                  "ledger",
                  event,
                  transaction ->
                      Sql.execute(
                          transaction,
                          "UPDATE balances SET cents = cents + %d WHERE account = '%s'"
                              .formatted(event.payload().number(), event.payload().account()))));
      try (inbox;
          Outbox outbox =
              builder(pool, accounts).lease(Duration.ofMillis(Long.parseLong(args[2]))).build()) {
        outbox.start();
        System.out.println("started");
        System.in.readAllBytes();
      }
    }
  }

  private final List<Process> instances = new ArrayList<>();
  private final AccountEventsEmitter accounts = AccountEventsEmitter.create();
  @Parameter Database database;
  private String url;
  private Sql sql;
  private HikariDataSource pool;
  private Outbox outbox;

  private static HikariDataSource pool(String url) {
    HikariDataSource pool = new HikariDataSource();
    pool.setJdbcUrl(url);
    return pool;
  }

  private static Outbox.Builder builder(DataSource source, AccountEventsEmitter accounts) {
    return Outbox.builder(source).codec(JacksonCodec.create()).share(accounts).fitThreadsToPool();
  }

  @BeforeEach
  void makeTables() {
    url = database.newUrl();
    sql = new Sql(url);
    sql.run(
        "CREATE TABLE payments (number INTEGER PRIMARY KEY, account VARCHAR(20))",
        "CREATE TABLE balances (account VARCHAR(20) PRIMARY KEY, cents BIGINT)",
        IntStream.range(0, KEYS)
            .mapToObj(key -> "('account " + key + "', 0)")
            .collect(Collectors.joining(", ", "INSERT INTO balances VALUES ", "")),
        "CREATE TABLE heard (turn SERIAL, account VARCHAR(20), number INTEGER, instance TEXT)");
    pool = pool(url);
    outbox = builder(pool, accounts).build();
  }

  @AfterEach
  void endAll() {
    instances.forEach(instance -> instance.destroyForcibly().onExit().join());
    if (pool != null) {
      pool.close();
    }
  }

  private Process start(String name, int leaseMillis) throws IOException {
    Process instance =
        Jvm.command(
                List.of("-Xmx128m", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"),
                Instance.class,
                url,
                name,
                "" + leaseMillis)
            .start();
    instances.add(instance);
    BufferedReader output = instance.inputReader();
    assertThat(output.lines().anyMatch("started"::equals)).isTrue();
    assertThat(Waiting.onNewThread(() -> output.lines().forEach(line -> {}))).isNotCancelled();
    return instance;
  }

  @Test
  @Timeout(900)
  void committedEventsAreAllHeardInOrderAndTakeEffectOnceThoughInstancesAndTheDatabaseCrash()
      throws Exception {
    int lease = EVENTS > 10_000 ? 15_000 : 3000;
    Process victim = start("victim", lease);
    Process second = start("second", lease);
    start("third", lease);
    AtomicInteger written = new AtomicInteger();
    CompletableFuture<Void> writing =
        Waiting.onNewThread(
            () ->
                Waiting.together(
                    WRITERS,
                    writer -> {
                      for (int number = writer; number < EVENTS; number += WRITERS) {
                        pay(number);
                        written.incrementAndGet();
                      }
                    }));

    awaitProgress(written::get, EVENTS / 3);
    Waiting.until(() -> sql.count("heard WHERE instance = 'victim'") > 0 || writing.isDone());
    victim.destroyForcibly();
    awaitProgress(written::get, EVENTS * 2 / 3);
    database.server().crash();
    database.server().start();
    awaitProgress(written::get, EVENTS * 9 / 10);
    second.destroyForcibly();
    writing.join();
    awaitProgress(() -> (int) -sql.count("belfry_outbox"), 0);

    List<String> committed =
        sql.rows("SELECT account, number FROM payments ORDER BY account, number");
    assertThat(committed).hasSize(EVENTS / 10 * 9);
    assertThat(
            sql.rows(
                    "SELECT account, number FROM heard GROUP BY account, number ORDER BY account, MIN(turn)")
                .equals(committed))
        .as("each committed event and no other is heard, first in its key's order")
        .isTrue();
    assertThat(sql.rows("SELECT account, cents FROM balances ORDER BY account"))
        .isEqualTo(
            sql.rows(
                "SELECT account, SUM(number) FROM payments GROUP BY account ORDER BY account"));
    System.out.println(
        database
            + ". Heard twice: "
            + (sql.count("heard") - committed.size())
            + " of "
            + committed.size()
            + ". By instance: "
            + sql.rows("SELECT instance, COUNT(*) FROM heard GROUP BY instance"));
  }

  private static void awaitProgress(IntSupplier figure, int goal) {
    while (figure.getAsInt() < goal) {
      int before = figure.getAsInt();
      LockSupport.parkNanos(20_000_000);
      Waiting.until(() -> figure.getAsInt() > before || before >= goal);
    }
  }

  /** Each key has one writer. A commit that got no answer is tried again, and its row tells. */
  private void pay(int number) {
    String account = "account " + number % KEYS;
    Waiting.until(
        () -> {
          try (Connection connection = pool.getConnection()) {
            connection.setAutoCommit(false);
            Sql.execute(
                connection, "INSERT INTO payments VALUES (%d, '%s')".formatted(number, account));
            outbox.within(connection, () -> accounts.emit().paid(account, number));
            if (number / KEYS % 10 == number % 10) {
              connection.rollback();
            } else {
              connection.commit();
            }
            return true;
          } catch (SQLException e) {
            return String.valueOf(e.getSQLState()).matches("23505|23000");
          } catch (OutboxException e) {
            return false;
          }
        });
  }

  @Test
  void eventThatKeepsKillingItsProcessBecomesADeadLetterAndTakesNoOtherWithIt() throws Exception {
    sql.commit(
        connection ->
            outbox.within(
                connection,
                () -> {
                  accounts.emit().paid("deadly", -1);
                  IntStream.range(0, 5)
                      .forEach(number -> accounts.emit().paid("account " + number, number));
                }));

    while (outbox.backlog().size() > 0) {
      assertThat(instances).hasSizeLessThan(6);
      Process instance = start("any", 400);
      Waiting.until(() -> !instance.isAlive() || outbox.backlog().size() == 0);
    }

    assertThat(outbox.deadLetters())
        .singleElement()
        .satisfies(letter -> assertThat(letter.key()).contains("deadly"));
    assertThat(sql.rows("SELECT DISTINCT number FROM heard")).hasSize(5);
  }
}
