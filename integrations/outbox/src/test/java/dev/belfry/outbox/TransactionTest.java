package dev.belfry.outbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.belfry.events.Bus;
import dev.belfry.events.ErrorPolicy;
import dev.belfry.fixtures.Database;
import dev.belfry.fixtures.Sql;
import dev.belfry.fixtures.Waiting;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** An event shares the fate of the transaction that it was emitted in. */
class TransactionTest extends Contract {
  @Test
  void eventIsHeardAfterItsCommitThoughALaterOneCommitsFirst() throws SQLException {
    Node node = node().start();
    try (Connection slow = sql.begin()) {
      node.outbox.within(slow, () -> node.accounts.emit().paid("a", 1));
      node.commit(emit -> emit.paid("b", 2));
      node.awaitEmpty();
      assertThat(node.heard).containsExactly("account.paid[b, 2]");

      slow.commit();
    }

    node.awaitEmpty();
    assertThat(node.heard).containsExactly("account.paid[b, 2]", "account.paid[a, 1]");
    assertThat(node.errors).isEmpty();
    Waiting.until(() -> sql.count("belfry_outbox_lanes") == 0);
  }

  @Test
  void whatIsRolledBackIsNeverHeard() {
    Node node = node().start();
    sql.commit(
        connection -> {
          node.outbox.within(connection, () -> node.accounts.emit().paid("a", 1));
          connection.rollback();
          node.outbox.within(connection, () -> node.accounts.emit().paid("a", 2));
          Savepoint savepoint = connection.setSavepoint();
          node.outbox.within(connection, () -> node.accounts.emit().paid("a", 3));
          connection.rollback(savepoint);
        });

    node.awaitEmpty();
    assertThat(node.heard).containsExactly("account.paid[a, 2]");
  }

  @Test
  void eventSharesItsRowsFateAfterASwallowedError() throws SQLException {
    Node node = node().start();
    sql.run("CREATE TABLE orders (id INTEGER PRIMARY KEY)");
    try (Connection connection = sql.begin()) {
      Sql.execute(connection, "INSERT INTO orders VALUES (1)");
      node.outbox.within(connection, () -> node.accounts.emit().paid("a", 1));
      assertThatThrownBy(() -> Sql.execute(connection, "INSERT INTO orders VALUES (1)"))
          .isInstanceOf(SQLException.class);
      if (database == Database.POSTGRESQL) {
        assertThatThrownBy(
                () -> node.outbox.within(connection, () -> node.accounts.emit().paid("a", 2)))
            .isInstanceOf(OutboxException.class);
      }
      // PostgreSQL makes a rollback of this, and whether that throws is up to the driver.
      assertThat(catchThrowable(connection::commit) == null || database == Database.POSTGRESQL)
          .isTrue();
    }

    node.awaitEmpty();
    assertThat(node.heard)
        .hasSize((int) sql.count("orders"))
        .hasSize(database == Database.POSTGRESQL ? 0 : 1);
  }

  @Test
  void anotherInstanceHearsWhatOneStoredThatIsGone() {
    Node writer = node();
    writer.commit(emit -> emit.refunded(new AccountEvents.Refund("a", 5)));
    writer.outbox.close();

    node().start().await("account.refunded[Refund[account=a, cents=5]]");
    assertThat(writer.heard).isEmpty();
  }

  @Test
  void everyWayOfEmittingIsStored() {
    for (Bus.Builder bus :
        List.of(
            Bus.builder(), Bus.builder().asynchronous(), Bus.builder().history(9).statistics())) {
      Node node = new Node(bus, settings -> settings);
      AccountEventsEmitter accounts = node.accounts;
      node.commit(
          emit -> {
            emit.paid("a", 1);
            assertThat(accounts.emitAsync().paid("a", 2)).isCompleted();
            accounts.collect().paid("a", 3);
            accounts.bus().emit("account.paid", "a", 4);
            accounts.withCopies(true).emit().paid("a", 5);
            AccountEventsEmitter.of(accounts.bus().view()).emit().paid("a", 6);
          });
      assertThat(node.outbox.backlog().size()).isEqualTo(6);
      assertThat(node.heard).isEmpty();

      node.start().awaitEmpty();
      assertThat(node.heard)
          .isEqualTo(
              IntStream.rangeClosed(1, 6).mapToObj(n -> "account.paid[a, " + n + "]").toList());
      node.outbox.close();
    }
  }

  @Test
  void otherEmitsAreDeliveredAsBefore() {
    AccountEventsEmitter accounts = AccountEventsEmitter.create();
    List<String> heard = new ArrayList<>();
    accounts.on().paid((account, number) -> heard.add("paid " + number));
    accounts.on().noted(heard::add);
    accounts.on().owner(account -> "Ann");
    Outbox outbox = build(builder().share(accounts, "account.paid"));

    accounts.emit().paid("a", 1);
    sql.commit(
        connection ->
            outbox.within(
                connection,
                () -> {
                  accounts.emit().paid("a", 2);
                  accounts.emit().noted("not shared");
                  heard.add(accounts.emit().owner("a"));
                  Waiting.onNewThread(() -> accounts.emit().paid("a", 3)).join();
                }));

    assertThat(heard).containsExactly("paid 1", "not shared", "Ann", "paid 3");
    assertThat(outbox.backlog().size()).isOne();
  }

  @Test
  void connectionInAutoCommitModeIsRefused() throws SQLException {
    Node node = node();
    try (Connection connection = sql.source.getConnection()) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> node.outbox.within(connection, () -> node.accounts.emit().noted("x")))
          .withMessageContaining("auto-commit");
    }

    assertThat(node.heard).isEmpty();
    assertThat(node.outbox.backlog().size()).isZero();
  }

  @Test
  void failedWriteIsThrownWhateverThePolicyAndThoughItIsCaught() throws SQLException {
    List<Node> nodes =
        Stream.of(ErrorPolicy.values())
            .map(policy -> new Node(Bus.builder().errorPolicy(policy), settings -> settings))
            .toList();
    sql.run("DROP TABLE belfry_outbox");

    for (Node node : nodes) {
      List<Throwable> caught = new ArrayList<>();
      try (Connection connection = sql.begin()) {
        assertThatThrownBy(
                () ->
                    node.outbox.within(
                        connection,
                        () -> caught.add(catchThrowable(() -> node.accounts.emit().noted("x")))))
            .isInstanceOf(OutboxException.class)
            .hasMessageContaining("'account.noted' was not stored")
            .isSameAs(caught.get(0));
      }
      assertThat(node.heard).isEmpty();
    }
  }

  @Test
  void failureThatIsCaughtInANestedBlockIsThrownByTheOuterOne() throws SQLException {
    Node node = node();
    sql.run("DROP TABLE belfry_outbox");
    try (Connection connection = sql.begin()) {
      Runnable inner =
          () ->
              assertThatThrownBy(
                      () -> node.outbox.within(connection, () -> node.accounts.emit().noted("x")))
                  .isNotNull();

      assertThatThrownBy(() -> node.outbox.within(connection, inner))
          .isInstanceOf(OutboxException.class);
    }
  }

  @Test
  void frameworkCanSupplyTheConnection() {
    AtomicReference<Connection> current = new AtomicReference<>();
    Node node = node(settings -> settings.transactions(current::get));

    sql.commit(
        connection -> {
          current.set(connection);
          node.accounts.emit().paid("a", 1);
          node.outbox.close();
          node.accounts.emit().paid("a", 2);
          current.set(null);
        });
    node.accounts.emit().noted("no transaction");

    assertThat(node.heard).containsExactly("account.noted[no transaction]");
    assertThat(node.outbox.backlog().size()).isEqualTo(2);
  }

  @Test
  void listenerCanStoreEventsOfItsOwn() {
    Node node = node();
    node.accounts
        .on()
        .paid(
            (account, number) ->
                node.commit(emit -> emit.refunded(new AccountEvents.Refund(account, number))));

    node.start().commit(emit -> emit.paid("a", 1));

    node.await("account.refunded[Refund[account=a, cents=1]]");
  }

  @Test
  void keysAndMessagesHaveNoSmallLimitAndNoClassName() {
    Node node = node();
    String key = "k\uD83D\uDD14\0".repeat(20_000);
    String text = "\uD83D\uDD14 \"'\\\0".repeat(100_000);
    List<String> heard = new CopyOnWriteArrayList<>();
    node.accounts.on().paid((account, number) -> heard.add(account));
    node.accounts.on().noted(heard::add);
    node.commit(
        emit -> {
          emit.paid(key, 1);
          emit.paid(key, 2);
          emit.noted(text);
          emit.refunded(new AccountEvents.Refund("a", 1));
        });
    assertThat(sql.rows("SELECT * FROM belfry_outbox"))
        .hasSize(4)
        .noneMatch(row -> row.matches("(?s).*(dev.belfry|AccountEvents|Refund).*"));

    node.start().awaitEmpty();

    assertThat(heard.stream().map(String::hashCode))
        .containsExactlyInAnyOrder(key.hashCode(), key.hashCode(), text.hashCode());
  }
}
