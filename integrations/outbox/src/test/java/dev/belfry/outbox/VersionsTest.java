package dev.belfry.outbox;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.annotations.Events;
import dev.belfry.annotations.Key;
import dev.belfry.fixtures.Log;
import dev.belfry.fixtures.Waiting;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Two versions of a schema on one database, as during a deploy. */
class VersionsTest extends Contract {
  @Events(value = "account", version = "1.1.0")
  interface Minor {
    void paid(@Key String account, int number, Optional<String> note);

    void frozen(@Key String account);
  }

  @Events(value = "account", version = "1.0.0")
  interface NotRaised {
    void frozen(@Key String account);
  }

  @Events(value = "account", version = "2.0.0")
  interface Major {
    void paid(@Key String account, int cents);
  }

  /** As a build makes it that is handed the interface with no names. */
  @Events(value = "account", version = "1.0.0")
  @SuppressWarnings("belfry:names")
  interface Nameless {
    void paid(@Key String arg0, int arg1);
  }

  @RegisterExtension final Log log = new Log();

  @Test
  void madeUpNamesAreLoggedAndTheirEventsStayReadable() {
    VersionsTest_NamelessEmitter nameless = VersionsTest_NamelessEmitter.create();
    Outbox outbox = build(builder().share(nameless));
    sql.commit(connection -> outbox.within(connection, () -> nameless.emit().paid("a", 7)));

    Node named = node().start();

    named.await("account.paid[a, 7]");
    assertThat(named.errors).isEmpty();
    assertThat(log.messages()).singleElement().asString().contains("'account.paid' (arg0)");
  }

  @Test
  void eventOfANewerVersionWaitsWithItsKeyForAWorkerThatKnowsIt() {
    Node old = node().start();
    VersionsTest_MinorEmitter newer = VersionsTest_MinorEmitter.create();
    List<String> heard = new CopyOnWriteArrayList<>();
    newer.on("**", event -> heard.add(event.name()));
    Outbox outbox = build(builder().share(newer));
    sql.commit(
        connection ->
            outbox.within(
                connection,
                () -> {
                  newer.emit().frozen("a");
                  newer.emit().paid("a", 1, Optional.empty());
                  newer.emit().paid("b", 2, Optional.of("new"));
                }));

    old.await("account.paid[b, 2]");
    Waiting.until(() -> sql.count("belfry_outbox WHERE offers > 1") == 1);
    assertThat(old.heard).hasSize(1);

    outbox.start();
    old.awaitEmpty();
    assertThat(heard).first().isEqualTo("account.frozen");
    assertThat(old.errors).isEmpty();
  }

  @Test
  void newEventIsLeftToAWorkerThatKnowsItThoughItsVersionWasNotRaised() {
    Node old = node();
    VersionsTest_NotRaisedEmitter newer = VersionsTest_NotRaisedEmitter.create();
    List<String> heard = new CopyOnWriteArrayList<>();
    newer.on().frozen(heard::add);
    Outbox outbox = build(builder().share(newer));
    sql.commit(
        connection ->
            outbox.within(
                connection,
                () -> IntStream.range(0, 30).forEach(n -> newer.emit().frozen("key " + n))));
    sql.run("UPDATE belfry_outbox SET offers = 30 WHERE id = 1");

    old.start().awaitErrors(1, "Does any instance know 'account.frozen'?");
    Waiting.until(() -> sql.count("belfry_outbox WHERE offers > 0") == 30);
    old.outbox.close();
    outbox.start();

    old.awaitEmpty();
    assertThat(heard).hasSize(30).doesNotHaveDuplicates();
  }

  @Test
  void eventOfAnotherMajorVersionIsADeadLetterUntilItIsAccepted() {
    Node old = node();
    old.commit(emit -> emit.paid("a", 7));
    VersionsTest_MajorEmitter newer = VersionsTest_MajorEmitter.create();
    List<Integer> heard = new CopyOnWriteArrayList<>();
    newer.on().paid((account, cents) -> heard.add(cents));
    newer.bus().onError(failure -> {});
    try (Outbox strict = build(builder().share(newer))) {
      strict.start();
      assertThat(old.awaitDeadLetter().cause()).contains("1.0.0", "2.0.0");
    }

    Outbox upgrading =
        build(builder().share(newer).accept(newer, "^1", data -> data.rename("number", "cents")));
    upgrading.start();
    upgrading.deadLetters().forEach(upgrading::retry);

    old.awaitEmpty();
    assertThat(heard).containsExactly(7);
  }
}
