package dev.belfry.acceptance.outbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.belfry.acceptance.Log;
import dev.belfry.acceptance.Waiting;
import dev.belfry.events.ListenOptions;
import dev.belfry.outbox.OutboxException;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Starts, stops and outages lose nothing. */
class ClosingTest extends WithDatabase {
  @RegisterExtension final Log log = new Log();

  @Test
  void closeWaitsForTheRunningListenerAndLeavesTheRestToOthersAtOnce() {
    Node first = node(settings -> settings.lease(Duration.ofHours(1)));
    CountDownLatch done = new CountDownLatch(1);
    first.accounts.on().paid((account, number) -> Waiting.await(done));
    first.commit(emit -> IntStream.range(0, 3).forEach(n -> emit.paid("a", n)));
    first.start().await("account.paid[a, 0]");

    Thread closer = new Thread(first.outbox::close);
    closer.start();
    Waiting.until(() -> closer.getState() == Thread.State.TIMED_WAITING);
    done.countDown();
    Waiting.until(() -> !closer.isAlive());

    Node second = node().start();
    second.awaitEmpty();
    assertThat(first.heard).containsExactly("account.paid[a, 0]");
    assertThat(second.heard).containsExactly("account.paid[a, 1]", "account.paid[a, 2]");
    assertThat(first.errors).isEmpty();
  }

  @Test
  void eventThatOutlastsTheCloseIsReportedAndTakenOver() {
    Node first =
        node(settings -> settings.closeTimeout(Duration.ZERO).lease(Duration.ofMillis(600)));
    CountDownLatch done = new CountDownLatch(1);
    first.accounts.on().paid((account, number) -> Waiting.await(done));
    first.start().commit(emit -> emit.paid("a", 1));
    first.await("account.paid[a, 1]");

    first.outbox.close();

    node().start().await("account.paid[a, 1]");
    done.countDown();
    assertThat(first.errors)
        .singleElement()
        .asString()
        .contains("closed before the events of 1 keys");
  }

  @Test
  void listenerCanCloseItsOutbox() {
    Node node = node(settings -> settings.closeTimeout(Duration.ofHours(1)));
    node.accounts.on().paid((account, number) -> node.outbox.close());
    node.commit(emit -> emit.paid("a", 1));

    node.start().awaitEmpty();

    assertThatIllegalStateException()
        .isThrownBy(() -> node.commit(emit -> emit.paid("a", 2)))
        .withMessageContaining("closed");
    assertThatIllegalStateException().isThrownBy(node::start);
  }

  @Test
  void emitsOfABlockThatIsUnderWayAreStoredThoughTheOutboxCloses() {
    Node node = node();
    node.commit(
        emit -> {
          node.outbox.close();
          emit.paid("a", 1);
        });
    node.accounts.emit().paid("a", 2);

    assertThat(node.heard).containsExactly("account.paid[a, 2]");
    assertThat(node.outbox.backlog().size()).isOne();
  }

  @Test
  void instanceWhoseBusIsClosedPausedOrDeafLeavesTheEventsAlone() {
    Node writer = node();
    Node closed = node();
    Node paused = node();
    Node deaf = node(settings -> settings.lease(Duration.ofMillis(100)));
    closed.accounts.bus().close();
    paused.accounts.bus().pause();
    deaf.accounts.off();
    writer.commit(emit -> emit.paid("a", 1));

    Stream.of(closed, paused, deaf).forEach(Node::start);

    Waiting.until(
        () -> log.messages().stream().anyMatch(message -> message.contains("has no listener")));
    assertThat(writer.outbox.backlog().size()).isOne();
    paused.accounts.bus().resume();
    paused.await("account.paid[a, 1]");
  }

  @Test
  void eventIsNotFinishedByABusThatClosesUnderIt() {
    Node node = node();
    node.accounts.on().paid((account, number) -> node.accounts.bus().close());
    node.accounts
        .on(ListenOptions.defaults().name("ledger"))
        .paid((account, number) -> node.heard.add("ledger " + number));
    node.commit(emit -> IntStream.range(0, 2).forEach(n -> emit.paid("a", n)));
    node.start().await("account.paid[a, 0]");
    node.outbox.close();

    Node next = node();
    next.accounts
        .on(ListenOptions.defaults().name("ledger"))
        .paid((account, number) -> node.heard.add("ledger " + number));
    next.start().awaitEmpty();

    assertThat(node.heard).containsOnlyOnce("ledger 0", "ledger 1");
  }

  @Test
  void outageIsReportedOnceAndWhatFinishedDuringItIsNotHeardAgain() {
    assumeTrue(database != Database.H2, "An embedded database has no outage.");
    Node node = node();
    CountDownLatch done = new CountDownLatch(1);
    node.accounts.on().paid((account, number) -> Waiting.await(done));
    node.start().commit(emit -> emit.paid("a", 1));
    node.await("account.paid[a, 1]");

    database.server().crash();
    try {
      done.countDown();
      Waiting.until(() -> !node.errors.isEmpty());
      assertThatThrownBy(node.outbox::backlog).isInstanceOf(OutboxException.class);
    } finally {
      database.server().start();
    }

    node.commit(emit -> emit.paid("a", 2));
    node.awaitEmpty();
    assertThat(node.heard).containsExactly("account.paid[a, 1]", "account.paid[a, 2]");
    assertThat(node.errors).singleElement().asString().contains("held up");
  }
}
