package dev.belfry.outbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.events.Event;
import dev.belfry.fixtures.Log;
import dev.belfry.fixtures.Sql;
import dev.belfry.fixtures.Waiting;
import dev.belfry.messages.FinalFailureException;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A listener's effect happens once, however often it hears the event. */
class InboxTest extends Contract {
  private static final Inbox.Effect CREDIT =
      transaction -> Sql.execute(transaction, "UPDATE balance SET cents = cents + 1");

  @RegisterExtension final Log log = new Log();

  @BeforeEach
  void makeBalance() {
    sql.run("CREATE TABLE balance (cents INTEGER PRIMARY KEY)", "INSERT INTO balance VALUES (0)");
  }

  private String balance() {
    return sql.rows("SELECT cents FROM balance").get(0);
  }

  private static Event<?> anEvent() {
    AccountEventsEmitter accounts = AccountEventsEmitter.create();
    List<Event<?>> emitted = new ArrayList<>();
    accounts.on("**", emitted::add);
    accounts.emit().paid("a", 1);
    return emitted.get(0);
  }

  private boolean firstTime(Inbox inbox, String listener, String id) {
    AtomicBoolean first = new AtomicBoolean();
    sql.commit(transaction -> first.set(inbox.firstTime(transaction, listener, id)));
    return first.get();
  }

  @Test
  void listenerThatFailsAfterItsCommitHasItsEffectOnce() {
    Inbox inbox = opened(inbox().build());
    Node node = node();
    node.accounts.on(
        "account.paid",
        event -> {
          inbox.once("ledger", event, CREDIT);
          Objects.checkIndex(2, event.attempt());
        });

    node.start().commit(emit -> IntStream.range(0, 10).forEach(n -> emit.paid("a", n)));

    node.awaitEmpty();
    assertThat(node.heard).hasSizeGreaterThanOrEqualTo(30);
    assertThat(balance()).isEqualTo("10");
  }

  @Test
  void effectThatFailsLeavesNeitherItsWritesNorARecord() {
    Inbox inbox = opened(inbox().build());
    Event<?> event = anEvent();

    assertThatThrownBy(
            () ->
                inbox.once(
                    "ledger",
                    event,
                    transaction -> {
                      CREDIT.apply(transaction);
                      throw new FinalFailureException("its own");
                    }))
        .isInstanceOf(FinalFailureException.class);
    assertThatThrownBy(
            () ->
                inbox.once(
                    "ledger",
                    event,
                    transaction -> Sql.execute(transaction, "DELETE FROM nothing")))
        .isInstanceOf(OutboxException.class)
        .hasMessageContainingAll("'ledger'", event.id());
    assertThatThrownBy(
            () ->
                inbox.once(
                    "ledger",
                    event,
                    transaction -> {
                      transaction
                          .rollback(); // As a deadlock does, whose exception the effect has caught.
                      CREDIT.apply(transaction);
                    }))
        .hasMessageContaining("rolled back");

    assertThat(balance()).isEqualTo("0");
    assertThatThrownBy(
            () ->
                inbox.once(
                    "ledger",
                    event,
                    transaction -> {
                      transaction.rollback();
                      long then = System.currentTimeMillis();
                      Waiting.until(() -> System.currentTimeMillis() > then + 1);
                      assertThat(inbox.once("ledger", event, CREDIT))
                          .as("a racer gets in")
                          .isTrue();
                      CREDIT.apply(transaction);
                    }))
        .hasMessageContaining("rolled back");

    assertThat(inbox.once("ledger", event, CREDIT)).isFalse();
    assertThat(balance()).isEqualTo("1");
  }

  @Test
  void transactionGoesOnAfterItHasLearntOfARepeat() {
    Inbox inbox = opened(inbox().build());

    sql.commit(
        transaction -> {
          assertThat(inbox.firstTime(transaction, "ledger", "1")).isTrue();
          assertThat(inbox.firstTime(transaction, "ledger", "1")).isFalse();
          CREDIT.apply(transaction);
        });

    assertThat(balance()).isEqualTo("1");
    assertThat(firstTime(inbox, "ledger", "1")).isFalse();
  }

  @Test
  void namesAndIdsThatACollationOrALengthWouldConfuseAreToldApart() {
    Inbox inbox = opened(inbox().build());
    List<String> texts =
        List.of(
            "a", "A", "a ", "ä", "aa", "€", "\\u20ac", "a\0", "x".repeat(5000), "x".repeat(5001));

    for (boolean first : List.of(true, false)) {
      sql.commit(
          transaction ->
              texts.forEach(
                  listener ->
                      texts.forEach(
                          id ->
                              assertThat(inbox.firstTime(transaction, listener, id))
                                  .isEqualTo(first))));
    }
  }

  /** Half of those that get in roll back, so the others' wait ends both ways. */
  @Test
  void ofWorkersThatRaceOnAnEventExactlyOneWins() {
    Inbox inbox = opened(inbox().build());
    List<Event<?>> events = Stream.<Event<?>>generate(InboxTest::anEvent).limit(25).toList();
    sql.run("CREATE TABLE effects (event INTEGER)");
    AtomicInteger entered = new AtomicInteger();
    AtomicInteger wins = new AtomicInteger();

    for (Event<?> event : events) {
      Inbox.Effect effect =
          transaction -> {
            Sql.execute(transaction, "INSERT INTO effects VALUES (" + events.indexOf(event) + ")");
            if (entered.incrementAndGet() % 2 == 1) {
              throw new SQLException("made up");
            }
          };
      Waiting.together(
          4,
          worker ->
              Waiting.until(
                  () -> {
                    try {
                      wins.addAndGet(inbox.once("ledger", event, effect) ? 1 : 0);
                      return true;
                    } catch (OutboxException lostOrMadeUp) {
                      return false;
                    }
                  }));
    }

    assertThat(wins).hasValue(25);
    assertThat(sql.rows("SELECT event FROM effects")).hasSize(25).doesNotHaveDuplicates();
  }

  @Test
  void eachRecordIsRemovedAfterItsOwnInboxsTime() {
    Inbox lasting = opened(inbox().build());
    Inbox brief = opened(inbox().keepFor(Duration.ofMillis(1)).build());
    firstTime(lasting, "ledger", "kept");

    sql.commit(
        transaction ->
            IntStream.range(0, 1200).forEach(n -> brief.firstTime(transaction, "mail", "id " + n)));

    Waiting.until(() -> sql.count("belfry_inbox") == 1);
    assertThat(firstTime(lasting, "ledger", "kept")).isFalse();
    assertThat(log.messages()).isEmpty();
    sql.run("DROP TABLE belfry_inbox");
    Waiting.until(
        () -> log.messages().stream().anyMatch(line -> line.contains("cannot be removed")));
  }

  @Test
  void whatFormatOneRecordedIsKnownAndNeedsNoOutbox() throws IOException {
    assertThatThrownBy(() -> inbox().checkTablesOnly().build())
        .hasMessageContainingAll("missing", "dev/belfry/inbox/");
    restoreFormatOne("inbox");

    Inbox inbox = opened(inbox().checkTablesOnly().build());

    assertThat(firstTime(inbox, "ledger", "id-1")).isFalse();
    assertThat(firstTime(inbox, "mail", "id-1")).isTrue();
    assertThatThrownBy(() -> sql.count("belfry_outbox")).hasCauseInstanceOf(SQLException.class);
  }

  @Test
  void mistakesAreRefusedWithTheRemedy() throws SQLException {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Inbox.builder(sql.source).build())
        .withMessageContaining("keepFor(");
    assertThatIllegalArgumentException().isThrownBy(() -> inbox().tablePrefix("x; DROP"));
    Inbox inbox = opened(inbox().build());
    assertThatIllegalArgumentException().isThrownBy(() -> inbox.once(" ", anEvent(), CREDIT));
    try (Connection connection = sql.source.getConnection()) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> inbox.firstTime(connection, "ledger", anEvent()))
          .withMessageContaining("auto-commit");
    }
  }
}
