package dev.belfry.outbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.zaxxer.hikari.HikariDataSource;
import dev.belfry.fixtures.Database;
import dev.belfry.fixtures.Forwarder;
import dev.belfry.fixtures.Log;
import dev.belfry.fixtures.Sql;
import dev.belfry.fixtures.Waiting;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import javax.sql.DataSource;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The outbox takes from a pool no more than it must, and leaves no trace on a connection. */
@ParameterizedClass
@EnumSource(Database.class)
class GuestTest extends WithDatabase {
  @RegisterExtension final Log log = new Log();
  @Parameter Database database;

  @BeforeEach
  void makeSchema() {
    useSchema(database.newUrl());
  }

  @Test
  void poolOfOneServesTheApplicationAListenerAndTheWorker() {
    HikariDataSource pool = pool(url, 1);
    Node node = node(builder(pool).fitThreadsToPool());
    Inbox inbox = opened(Inbox.builder(pool).keepFor(Duration.ofDays(1)).build());
    node.accounts.on("account.paid", event -> inbox.once("ledger", event, transaction -> {}));
    node.start();

    for (int n = 0; n < 20; n++) {
      commitOn(pool, node, n);
    }

    node.awaitEmpty();
    assertThat(sql.count("belfry_inbox")).isEqualTo(20);
    assertThat(node.errors).isEmpty();
    assertThat(log.messages()).isEmpty();
  }

  private static void commitOn(DataSource source, Node node, int number) {
    try (Connection connection = source.getConnection()) {
      connection.setAutoCommit(false);
      node.outbox.within(connection, () -> node.accounts.emit().paid("key " + number, number));
      connection.commit();
    } catch (SQLException e) {
      throw new AssertionError(e);
    }
  }

  @Test
  void closeDoesNotWaitForTheConnectionThatItsCallerHolds() throws SQLException {
    HikariDataSource pool = pool(url, 1);
    pool.setConnectionTimeout(600_000);
    Node node = node(builder(pool).closeTimeout(Duration.ofHours(1))).start();
    try (Connection held = pool.getConnection()) {
      Waiting.until(() -> pool.getHikariPoolMXBean().getThreadsAwaitingConnection() == 1);

      CompletableFuture<Void> closing = Waiting.onNewThread(node.outbox::close);

      Waiting.until(closing::isDone);
      assertThat(held.isClosed()).isFalse();
    }
  }

  @Test
  void threadsThatCouldTakeTheWholePoolAreWarnedOfOrFitted() {
    HikariDataSource pool = pool(url, 10);
    node(builder(pool)).start().outbox.close();
    assertThat(log.messages())
        .singleElement()
        .asString()
        .contains("16 threads", "10 connections", "threads(4)");

    Node node = node(builder(pool).fitThreadsToPool());
    Set<Thread> threads = ConcurrentHashMap.newKeySet();
    node.accounts
        .on()
        .paid(
            (account, number) -> {
              threads.add(Thread.currentThread());
              try (Connection first = pool.getConnection();
                  Connection second = pool.getConnection()) {
                assertThat(first).isNotSameAs(second);
              } catch (SQLException e) {
                throw new IllegalStateException(e);
              }
            });
    node.commit(emit -> IntStream.range(0, 300).forEach(n -> emit.paid("key " + n, n)));

    node.start().awaitEmpty();
    assertThat(threads).hasSize(4);
    assertThat(node.errors).isEmpty();
    assertThat(log.messages()).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void connectionIsLeftExactlyAsItWasByAPoolThatResetsNothing(boolean autoCommit)
      throws SQLException {
    Connection only = opened(sql.source.getConnection());
    only.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE);
    only.setNetworkTimeout(Runnable::run, 77_000);
    switch (database) {
      case POSTGRESQL ->
          Sql.execute(only, "SET statement_timeout = 77000; SET lock_timeout = 77000");
      case MARIADB ->
          Sql.execute(only, "SET idle_transaction_timeout = 77, innodb_lock_wait_timeout = 77");
      case MYSQL -> Sql.execute(only, "SET wait_timeout = 77, innodb_lock_wait_timeout = 77");
      case H2 -> {}
    }
    only.setAutoCommit(autoCommit);
    List<String> before = stateOf(only);
    Node writer = node();
    writer.commit(emit -> emit.paid("a", 1));

    Node node = node(builder(lendingOnly(only)).keepFinished(Duration.ofDays(1))).start();
    writer.awaitEmpty();
    node.outbox.close();
    assertThat(node.outbox.deadLetters()).isEmpty();
    assertThat(node.outbox.backlog().size()).isZero();

    assertThat(node.errors).isEmpty();
    assertThat(stateOf(only)).isEqualTo(before);
  }

  private List<String> stateOf(Connection connection) throws SQLException {
    List<String> state = new ArrayList<>();
    state.add(
        connection.getAutoCommit()
            + " "
            + connection.getTransactionIsolation()
            + " "
            + connection.getNetworkTimeout());
    String query =
        switch (database) {
          case POSTGRESQL -> "SELECT name, setting FROM pg_settings";
          case MARIADB, MYSQL ->
              "SHOW SESSION VARIABLES WHERE Variable_name REGEXP 'timeout|isolation|autocommit'";
          case H2 ->
              "SELECT * FROM INFORMATION_SCHEMA.SETTINGS WHERE SETTING_NAME = 'QUERY_TIMEOUT'";
        };
    try (Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery(query)) {
      while (rows.next()) {
        state.add(rows.getString(1) + "=" + rows.getString(2));
      }
    }
    return state;
  }

  private static DataSource lendingOnly(Connection connection) {
    ClassLoader loader = GuestTest.class.getClassLoader();
    Object lent =
        Proxy.newProxyInstance(
            loader,
            new Class<?>[] {Connection.class},
            (self, method, args) -> {
              try {
                return method.getName().equals("close") ? null : method.invoke(connection, args);
              } catch (InvocationTargetException e) {
                throw e.getCause();
              }
            });
    return (DataSource)
        Proxy.newProxyInstance(
            loader, new Class<?>[] {DataSource.class}, (self, method, args) -> lent);
  }

  private String through(Forwarder forwarder) {
    return url.replace(":" + database.server().port, ":" + forwarder.port());
  }

  @Test
  void noStatementWaitsForEverOnASilentConnection() throws Exception {
    assumeTrue(database != Database.H2, "It is embedded.");
    Node node = node();
    Forwarder forwarder = opened(new Forwarder(database.server().port));
    Sql far = new Sql(through(forwarder));
    Duration limit = Duration.ofSeconds(1);
    List<Connection> silent = List.of(far.source.getConnection(), far.begin(), far.begin());
    Node asking = node(builder(lendingOnly(silent.get(0))).statementTimeout(limit));
    Node worker =
        node(builder(far.source).statementTimeout(limit).lease(Duration.ofSeconds(1))).start();
    Inbox inbox =
        opened(
            Inbox.builder(sql.source).keepFor(Duration.ofDays(1)).statementTimeout(limit).build());
    node.commit(emit -> emit.noted("before"));
    node.awaitEmpty();

    forwarder.silence();

    List<Runnable> calls =
        List.of(
            asking.outbox::backlog,
            () -> asking.outbox.within(silent.get(1), () -> asking.accounts.emit().noted("x")),
            () -> inbox.firstTime(silent.get(2), "ledger", "1"));
    Waiting.together(
        calls.size(),
        call -> assertThatThrownBy(calls.get(call)::run).isInstanceOf(OutboxException.class));
    node.commit(emit -> emit.noted("after"));
    worker.await("account.noted[after]");
  }

  @Test
  void dataSourceWithNoPoolIsNotLoggedInToForEachPoll() throws IOException {
    assumeTrue(database != Database.H2, "It is embedded.");
    Forwarder forwarder = opened(new Forwarder(database.server().port));
    Node node = node(builder(new Sql(through(forwarder)).source)).start();

    for (int n = 0; n < 30; n++) {
      String text = "note " + n;
      node.commit(emit -> emit.noted(text));
      node.await("account.noted[" + text + "]");
    }

    assertThat(forwarder.connections()).isLessThan(15);
  }
}
