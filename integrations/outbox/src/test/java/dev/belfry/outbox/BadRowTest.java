package dev.belfry.outbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.belfry.events.ListenOptions;
import dev.belfry.fixtures.Database;
import dev.belfry.fixtures.Sql;
import dev.belfry.fixtures.Waiting;
import dev.belfry.messages.FinalFailureException;
import java.nio.ByteBuffer;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What is wrong with one row holds up its own key, and no other. */
class BadRowTest extends Contract {
  private static void payMany(AccountEvents emit) {
    IntStream.range(0, 100).forEach(n -> emit.paid("key " + n, n));
  }

  private static void awaitMany(Node node) {
    Waiting.until(
        () ->
            node.heard.stream().filter(event -> event.contains("key ")).distinct().count() == 100);
  }

  /**
   * The first stops a row's admission, the second its lease, and the last the record of its
   * failure.
   */
  @Test
  void rowThatCannotBeChangedIsReportedUntilItCan() {
    long lane = ByteBuffer.wrap(Texts.sha256("bad")).getLong();
    for (String rule :
        List.of(
            "belfry_outbox %s (event_key <> 'bad' OR state = 0)",
            "belfry_outbox_lanes %s (lane <> " + lane + " OR owner IS NULL)",
            "belfry_outbox %s (event_key <> 'bad' OR failures = 0)")) {
      Node node = node(settings -> settings.lease(Duration.ofSeconds(1)));
      AtomicBoolean failed = new AtomicBoolean();
      node.accounts
          .on()
          .paid(
              (account, number) ->
                  Objects.checkIndex(0, account.equals("bad") && !failed.getAndSet(true) ? 0 : 1));
      sql.run("ALTER TABLE " + rule.formatted("ADD CONSTRAINT refusing CHECK"));
      node.commit(
          emit -> {
            emit.paid("bad", 1);
            payMany(emit);
            emit.paid("bad", 2);
          });

      awaitMany(node.start());
      node.awaitErrors(rule.contains("failures") ? 2 : 1, "keys are held up");
      assertThat(node.heard).doesNotContain("account.paid[bad, 2]");

      sql.run(
          "ALTER TABLE "
              + rule.split(" ", 0)[0]
              + (database == Database.MYSQL ? " DROP CHECK" : " DROP CONSTRAINT")
              + " refusing");
      node.awaitEmpty();
      assertThat(node.heard).endsWith("account.paid[bad, 2]");
      node.outbox.close();
    }
  }

  @Test
  void eventThatCannotBeKeptIsNotHeardAgainMeanwhile() {
    Node node = node(settings -> settings.keepFinished(Duration.ofDays(1)).threads(1));
    node.commit(emit -> emit.noted("its number is taken"));
    sql.run(
        "INSERT INTO belfry_outbox_finished (id, event_name, message, stored_at) VALUES (1, 'old', '{}', 0)");

    node.start().awaitErrors(1, "1 keys are held up");
    node.commit(BadRowTest::payMany);
    awaitMany(node);
    sql.run("DELETE FROM belfry_outbox_finished WHERE id = 1");

    node.awaitEmpty();
    assertThat(node.heard).hasSize(101);
  }

  @ParameterizedTest
  @ValueSource(ints = {800, 10_000})
  @Tag("slow")
  void rowsThatAnOperatorHasLockedAreReportedAndPassedBy(int timeoutMillis) throws SQLException {
    assumeTrue(!everySetting, "It takes seconds.");
    Node node =
        node(
            settings ->
                settings
                    .lease(Duration.ofSeconds(1))
                    .statementTimeout(Duration.ofMillis(timeoutMillis)));
    CountDownLatch locked = new CountDownLatch(1);
    node.accounts.on().noted(text -> Waiting.await(locked));
    node.commit(emit -> List.of("a", "b", "c").forEach(emit::noted));
    node.start();
    Waiting.until(() -> node.heard.size() == 3);
    try (Connection operator = sql.begin()) {
      operator.setTransactionIsolation(Connection.TRANSACTION_READ_COMMITTED);
      Sql.execute(operator, "UPDATE belfry_outbox SET failures = 1");
      Sql.execute(operator, "UPDATE belfry_outbox_lanes SET due_at = due_at + 60000");
      locked.countDown();

      node.awaitErrors(1, "keys are held up");
      node.commit(BadRowTest::payMany);
      awaitMany(node);
      operator.commit();
    }
    node.awaitEmpty();
  }

  @Test
  void newRowThatIsLockedIsReported() throws SQLException {
    assumeTrue(!everySetting, "It takes a second.");
    Node node = node(settings -> settings.lease(Duration.ofMillis(100)));
    node.commit(emit -> emit.noted("locked"));
    try (Connection operator = sql.begin()) {
      Sql.execute(operator, "UPDATE belfry_outbox SET failures = 1 WHERE id = 1");

      node.start().awaitErrors(1, "Stored event 1 has been locked");
      operator.rollback();
    }
    node.await("account.noted[locked]");
  }

  @Test
  void numberThatIsUsedAgainAfterAFailOverDoesNotCostTheNewEvent() {
    Node node = node();
    CountDownLatch replaced = new CountDownLatch(1);
    node.accounts.on().paid((account, number) -> Waiting.await(replaced));
    node.start().commit(emit -> emit.paid("a", 1));
    node.await("account.paid[a, 1]");

    sql.run(
        "UPDATE belfry_outbox SET stored_at = stored_at + 1, message = REPLACE(message, '\"number\":1', '\"number\":2')");
    replaced.countDown();

    node.await("account.paid[a, 2]");
  }

  @Test
  void failureThatIsLargerThanAServerTakesIsRecordedInPart() {
    Node node = node(settings -> settings.maxDeliveries(1));
    node.accounts
        .on()
        .noted(
            text -> {
              throw new IllegalStateException("x".repeat(20_000_000));
            });

    node.start().commit(emit -> emit.noted("x"));

    assertThat(node.awaitDeadLetter().cause()).hasSize(16_000).endsWith("xx...");
  }

  @Test
  void failureAndListenersNameThatTheEncodingLacksAreRecorded() {
    assumeTrue(database != Database.H2, "It has one encoding.");
    Node node = database == Database.POSTGRESQL ? nodeOnLatin1Database() : node();
    if (database != Database.POSTGRESQL) {
      sql.run("ALTER TABLE belfry_outbox CONVERT TO CHARACTER SET ascii");
    }
    AtomicInteger named = new AtomicInteger();
    node.accounts
        .on(ListenOptions.defaults().name("€ %u20ac"))
        .noted(text -> named.incrementAndGet());
    AtomicBoolean broken = new AtomicBoolean(true);
    node.accounts
        .on()
        .noted(
            text -> {
              if (broken.get()) {
                throw new FinalFailureException("limit of 50 € reached");
              }
            });

    node.commit(emit -> emit.noted("bad"));
    node.commit(BadRowTest::payMany);

    awaitMany(node.start());
    DeadLetter letter = node.awaitDeadLetter();
    assertThat(letter.cause()).endsWith("limit of 50 \\u20ac reached");
    broken.set(false);
    node.outbox.retry(letter);
    node.awaitEmpty();
    assertThat(named).hasValue(1);
  }

  private Node nodeOnLatin1Database() {
    String name = Database.newName();
    sql.outsideATransaction("CREATE DATABASE " + name + " ENCODING 'LATIN1' TEMPLATE template0");
    useSchema(database.urlOf(name));
    return node(builder(sql.source).schema("public"));
  }

  @Test
  void rowThatHasLostItsLaneOrItsDeadLetterIsFoundAgain() {
    Node node = node(settings -> settings.lease(Duration.ofMillis(500)));
    node.commit(emit -> IntStream.range(0, 2400).forEach(n -> emit.paid("key " + n % 3, n)));
    sql.run(
        "UPDATE belfry_outbox SET state = 1",
        "INSERT INTO belfry_outbox_lanes (lane, due_at) SELECT MIN(lane), "
            + Long.MAX_VALUE
            + " FROM belfry_outbox");

    node.start().awaitEmpty();
    assertThat(Set.copyOf(node.heard)).hasSize(2400);

    sql.commit(
        connection -> {
          node.outbox.within(connection, () -> node.accounts.emit().noted("later"));
          Sql.execute(
              connection, "UPDATE " + (everySetting ? "shop" : "belfry") + "_outbox SET state = 1");
        });
    node.await("account.noted[later]");
  }

  @Test
  void otherKeyDoesNotWaitUntilABurstBehindADeadLetterIsAdmitted() {
    Node node = node();
    node.accounts
        .on()
        .paid(
            (account, number) -> {
              throw new FinalFailureException("dead");
            });
    node.commit(emit -> emit.paid("dead", 0));
    String columns = "lane, event_name, event_key, message, message_bytes";
    for (int doubling = 0; doubling < 12; doubling++) {
      sql.run("INSERT INTO belfry_outbox (%1$s) SELECT %1$s FROM belfry_outbox".formatted(columns));
    }
    node.commit(emit -> emit.noted("other"));
    // So it is heard only if it is found ahead of its admission.
    sql.run(
        "ALTER TABLE belfry_outbox ADD CONSTRAINT unreached CHECK (event_key IS NOT NULL OR state = 0)");

    node.start().await("account.noted[other]");
  }
}
