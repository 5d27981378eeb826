package dev.belfry.outbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import dev.belfry.fixtures.Database;
import dev.belfry.fixtures.DatabaseServer;
import dev.belfry.fixtures.Log;
import dev.belfry.fixtures.Sql;
import dev.belfry.fixtures.Waiting;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.postgresql.ds.PGSimpleDataSource;

/** What surrounds a PostgreSQL in production: a search path, a pooler, a switch-over, a report. */
class PostgresqlTest extends WithDatabase {
  private static final Database SERVER = Database.POSTGRESQL;

  @RegisterExtension final Log log = new Log();
  private String name;

  @BeforeEach
  void makeDatabase() {
    name = newDatabase("");
    useSchema(SERVER.urlOf(name));
  }

  private static String newDatabase(String options) {
    String made = Database.newName();
    new Sql(SERVER.urlOf("postgres")).outsideATransaction("CREATE DATABASE " + made + options);
    return made;
  }

  private DataSource withBillingFirst() {
    sql.run("CREATE SCHEMA IF NOT EXISTS billing");
    return new Sql(url + "&currentSchema=billing,public").source;
  }

  @Test
  void outboxFurtherAlongThePathThatHasNeverBeenUsedIsLeftAlone() {
    Node shop = node();
    Node billing = node(builder(withBillingFirst())).start();

    shop.commit(emit -> emit.noted("the shop's"));
    billing.commit(emit -> emit.noted("billing's"));

    billing.awaitEmpty();
    shop.start().awaitEmpty();
    assertThat(shop.heard).containsExactly("account.noted[the shop's]");
    assertThat(billing.heard).containsExactly("account.noted[billing's]");
    assertThat(log.messages())
        .singleElement()
        .asString()
        .contains("public.belfry_outbox", "search path");
  }

  @Test
  void outboxFurtherAlongThePathThatIsInUseIsNeitherTakenNorLeftUntilTheUserChooses() {
    Node old = node().start();
    old.commit(emit -> emit.noted("heard"));
    old.awaitEmpty();
    old.outbox.close();
    DataSource source = withBillingFirst();
    assertThatThrownBy(() -> node(builder(source)))
        .isInstanceOf(OutboxException.class)
        .hasMessageContainingAll("public.belfry_outbox", "schema(");
    assertThat(sql.count("pg_tables WHERE schemaname = 'billing'")).isZero();

    node().commit(emit -> emit.noted("waiting"));
    node(builder(source).schema("billing"));
    assertThat(log.messages())
        .singleElement()
        .asString()
        .contains("public.belfry_outbox holds events");
    node(builder(source).schema("public")).start().await("account.noted[waiting]");
  }

  @Test
  void schemaMayHaveAnyName() {
    sql.run("CREATE SCHEMA \"My \"\"belfry_\"\"; $1?\"");
    Node node =
        node(builder().schema("My \"belfry_\"; $1?").keepFinished(Duration.ofDays(1))).start();

    node.commit(emit -> emit.noted("x"));

    node.awaitEmpty();
    assertThat(node.errors).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void workerFollowsASwitchOverAfterWhichTheOldServerStaysUp(boolean pooled) {
    node();
    String successor = newDatabase(" TEMPLATE " + name);
    PGSimpleDataSource target = (PGSimpleDataSource) sql.source;
    HikariDataSource pool = opened(new HikariDataSource());
    pool.setDataSource(target);
    pool.setMinimumIdle(0);
    Node node = node(builder(pooled ? pool : target).fitThreadsToPool()).start();
    node.commit(emit -> emit.noted("before"));
    node.awaitEmpty();

    target.setDatabaseName(successor);
    node.commit(emit -> emit.noted("after"));
    if (pooled) {
      pool.getHikariPoolMXBean().softEvictConnections();
    }

    node.await("account.noted[after]");
  }

  @ParameterizedTest
  @ValueSource(strings = {"serializable", "repeatable read"})
  void behindAPoolerTheApplicationKeepsItsIsolationAndNoEventIsStranded(String level)
      throws Exception {
    sql.run("ALTER DATABASE " + name + " SET default_transaction_isolation = '" + level + "'");
    DatabaseServer pooler = SERVER.server().pooler(4);
    opened(pooler::crash);
    useSchema(url.replace(":" + SERVER.server().port, ":" + pooler.port) + "&prepareThreshold=0");
    Set<String> heard = ConcurrentHashMap.newKeySet();
    // With a lease this long, no search for lost lanes could make up for a stranded event.
    List<Node> nodes =
        Stream.generate(() -> node(builder(pool(url, 5)).threads(2).lease(Duration.ofHours(1))))
            .limit(3)
            .toList();
    sql.run(
        "CREATE FUNCTION slow() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_sleep(0.005); RETURN NULL; END'",
        "CREATE TRIGGER slow AFTER DELETE ON belfry_outbox EXECUTE FUNCTION slow()");
    ExecutorService application = Executors.newFixedThreadPool(2);
    opened(application::shutdown);
    for (Node node : nodes) {
      node.accounts
          .on()
          .paid(
              (account, number) -> {
                if (heard.add(account + " " + number) && number == 1) {
                  application.execute(() -> node.commit(emit -> emit.paid(account, 2)));
                }
              });
      node.start();
    }

    for (int key = 0; key < 150; key++) {
      String account = "key " + key;
      nodes.get(0).commit(emit -> emit.paid(account, 1));
      assertThat(
              sql.rows(
                  "SELECT current_setting('transaction_isolation'), current_setting('lock_timeout'), current_setting('enable_seqscan')"))
          .containsExactly(level + " 0 on");
    }

    Waiting.until(() -> heard.size() == 300);
    nodes.get(0).awaitEmpty();
    assertThat(nodes).allSatisfy(node -> assertThat(node.errors).isEmpty());
  }

  @Test
  void underALongSnapshotAHotKeyKeepsItsOrderAndALateCommitIsHeard() throws SQLException {
    Node node = node();
    node.accounts.off();
    AtomicInteger next = new AtomicInteger();
    node.accounts
        .on()
        .paid((account, number) -> assertThat(number).isEqualTo(next.getAndIncrement()));
    node.accounts.on().noted(node.heard::add);
    try (Connection report = sql.begin();
        Connection late = sql.begin()) {
      report.setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
      Sql.execute(report, "SELECT 1");
      node.outbox.within(late, () -> node.accounts.emit().noted("late"));
      node.commit(emit -> IntStream.range(0, 20_000).forEach(n -> emit.paid("hot", n)));
      sql.run(
          "CREATE SEQUENCE leases",
          "CREATE FUNCTION counted() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM nextval(''leases''); RETURN NULL; END'",
          "CREATE TRIGGER counted AFTER UPDATE ON belfry_outbox_lanes FOR EACH ROW WHEN (OLD.owner IS NULL AND NEW.owner IS NOT NULL) EXECUTE FUNCTION counted()");

      node.start().awaitEmpty();
      late.commit();

      node.await("late");
    }
    assertThat(next).hasValue(20_000);
    assertThat(node.errors).isEmpty();
    assertThat(Integer.parseInt(sql.rows("SELECT last_value FROM leases").get(0)))
        .as("leases, each of which passes over all the rows that the snapshot keeps")
        .isLessThan(20_000 / 32 / 2);
  }
}
