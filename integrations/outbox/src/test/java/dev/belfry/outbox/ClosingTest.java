package dev.belfry.outbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.belfry.events.Bus;
import dev.belfry.events.ListenOptions;
import dev.belfry.events.Subscription;
import dev.belfry.fixtures.Database;
import dev.belfry.fixtures.Log;
import dev.belfry.fixtures.Waiting;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Starts, stops and outages lose nothing. */
class ClosingTest extends Contract {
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
  void pausedOutboxLeavesTheEventsToOthersUntilItIsStartedAgain() {
    Node paused = node().start();
    Node other = node();
    paused.outbox.pause();

    other.start();
    paused.commit(emit -> IntStream.range(0, 50).forEach(n -> emit.paid("key " + n, n)));
    other.awaitEmpty();
    other.outbox.pause();
    other.commit(emit -> emit.noted("later"));

    paused.start().awaitEmpty();
    assertThat(paused.heard).containsExactly("account.noted[later]");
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
  void eventIsNotFinishedByAListenerThatIsClosedBeforeItsTurn() {
    Node node = node();
    node.accounts.on().paid((account, number) -> node.accounts.off());
    node.accounts.on().paid((account, number) -> {});
    node.start().commit(emit -> emit.paid("a", 1));
    node.await("account.paid[a, 1]");

    node().start().await("account.paid[a, 1]");
  }

  @Test
  void listenerOfAViewThatIsClosingCountsAsGone() {
    Node node = node(settings -> settings.lease(Duration.ofMillis(400)));
    node.accounts.off();
    Bus view = node.accounts.bus().view();
    CountDownLatch done = new CountDownLatch(1);
    Subscription only =
        AccountEventsEmitter.of(view)
            .on(ListenOptions.defaults().executor(job -> new Thread(job).start()))
            .noted(text -> Waiting.await(done));
    node.accounts.emit().noted("keeps the view open");
    CompletableFuture<Void> closing = Waiting.onNewThread(view::close);
    Waiting.until(() -> !only.isActive());

    node.commit(emit -> emit.noted("stored"));
    node.start();

    Waiting.until(
        () -> log.messages().stream().anyMatch(message -> message.contains("has no listener")));
    done.countDown();
    closing.join();
    assertThat(node.outbox.backlog().size()).isOne();
  }

  @Test
  void outboxWhoseEventsHaveLeftWithTheirViewRefusesToStore() {
    Bus bus = Bus.create();
    Bus view = bus.view();
    Outbox outbox = build(builder().share(AccountEventsEmitter.of(view)));
    view.close();

    assertThatIllegalStateException()
        .isThrownBy(
            () ->
                sql.commit(
                    connection ->
                        outbox.within(
                            connection, () -> AccountEventsEmitter.of(bus).emit().noted("x"))))
        .withMessageContaining("Build a new outbox");
  }

  @Test
  void slowErrorListenerDoesNotStopTheWorker() {
    Node node = node(settings -> settings.maxDeliveries(1));
    CountDownLatch done = new CountDownLatch(1);
    node.accounts.bus().onError(failure -> Waiting.await(done));
    node.commit(emit -> emit.noted("unreadable"));
    sql.run("UPDATE belfry_outbox SET message = '{'");
    node.start();
    Waiting.until(() -> !node.errors.isEmpty());

    node.commit(emit -> emit.noted("next"));

    node.await("account.noted[next]");
    done.countDown();
  }

  /** Starts an instance whose connections run a hook before each call of one method. */
  private void startWith(String method, Runnable hook) {
    AtomicBoolean built = new AtomicBoolean();
    DataSource source =
        proxy(
            DataSource.class,
            (self, getConnection, none) -> {
              Connection real = sql.source.getConnection();
              return proxy(
                  Connection.class,
                  (connection, called, args) -> {
                    if (built.get()
                        && (called.getName() + Arrays.toString(args)).contains(method)) {
                      hook.run();
                    }
                    try {
                      return called.invoke(real, args);
                    } catch (InvocationTargetException e) {
                      throw e.getCause();
                    }
                  });
            });
    AccountEventsEmitter accounts = AccountEventsEmitter.create();
    accounts.on().noted(text -> {});
    accounts.bus().onError(failure -> {});
    Outbox outbox = build(builder(source).share(accounts).lease(Duration.ofMillis(500)));
    built.set(true);
    outbox.start();
  }

  private static <T> T proxy(Class<T> type, InvocationHandler handler) {
    return type.cast(
        Proxy.newProxyInstance(ClosingTest.class.getClassLoader(), new Class<?>[] {type}, handler));
  }

  @Test
  void instanceThatFreezesInATransactionLosesItsLocks() {
    assumeTrue(database != Database.H2, "An embedded database would freeze with it.");
    Node node = node();
    node.commit(emit -> emit.paid("a", 1));
    CountDownLatch frozen = new CountDownLatch(1);
    CountDownLatch thawed = new CountDownLatch(1);
    startWith(
        "commit",
        () -> {
          frozen.countDown();
          Waiting.await(thawed);
        });
    Waiting.await(frozen);

    node.start().commit(emit -> emit.paid("a", 2));

    node.awaitEmpty();
    thawed.countDown();
    assertThat(node.heard).containsExactly("account.paid[a, 1]", "account.paid[a, 2]");
  }

  @Test
  void errorInTheMiddleOfAWorkersTransactionStrandsNoEvent() {
    Node node = node();
    node.commit(emit -> emit.noted("x"));
    AtomicBoolean thrown = new AtomicBoolean();

    startWith(
        "outbox_lanes (lane)",
        () -> {
          if (!thrown.getAndSet(true)) {
            throw new OutOfMemoryError("made up");
          }
        });

    node.awaitEmpty();
    assertThat(thrown).isTrue();
  }

  @Test
  void outageIsReportedWhileItLastsAndWhatFinishedDuringItIsNotHeardAgain() {
    assumeTrue(database != Database.H2, "An embedded database has no outage.");
    assumeTrue(!everySetting, "A pool would hide a short one.");
    Node node = node(settings -> settings.lease(Duration.ofSeconds(1)));
    CountDownLatch done = new CountDownLatch(1);
    node.accounts.on().paid((account, number) -> Waiting.await(done));
    node.start().commit(emit -> emit.paid("a", 1));
    node.await("account.paid[a, 1]");

    database.server().crash();
    try {
      done.countDown();
      node.awaitErrors(2, "held up");
      assertThatThrownBy(node.outbox::backlog).isInstanceOf(OutboxException.class);
    } finally {
      database.server().start();
    }

    node.commit(emit -> emit.paid("a", 2));
    node.awaitEmpty();
    assertThat(node.heard).containsExactly("account.paid[a, 1]", "account.paid[a, 2]");
    assertThat(node.errors).first().asString().contains("held up");
  }
}
