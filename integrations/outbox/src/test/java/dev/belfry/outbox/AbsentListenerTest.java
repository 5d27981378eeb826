package dev.belfry.outbox;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.annotations.Events;
import dev.belfry.annotations.Sticky;
import dev.belfry.events.Bus;
import dev.belfry.events.ListenOptions;
import dev.belfry.fixtures.Waiting;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

/** Listeners that go and come back, and a bus that keeps what is tried again. */
class AbsentListenerTest extends Contract {
  private final List<Integer> heard = new CopyOnWriteArrayList<>();

  private Bus listenThroughAView(Node node) {
    Bus view = node.accounts.bus().view();
    AccountEventsEmitter.of(view).on().paid((account, number) -> heard.add(number));
    return view;
  }

  @Test
  void eventIsHeldWhileAViewIsAwayThoughOthersListen() {
    Node node = node(settings -> settings.grace(Duration.ofHours(1))).start();
    listenThroughAView(node).close();

    node.commit(emit -> emit.paid("a", 1));
    Waiting.until(() -> sql.count("belfry_outbox WHERE problem = 'waits for a listener'") == 1);
    listenThroughAView(node);

    node.awaitEmpty();
    assertThat(heard).containsExactly(1);
    assertThat(node.heard).containsExactly("account.paid[a, 1]");
    assertThat(node.errors).isEmpty();
  }

  @Test
  void goingOnWithoutItIsReportedOnce() {
    Node node = node(settings -> settings.grace(Duration.ofMillis(50))).start();
    listenThroughAView(node).close();

    node.commit(emit -> List.of(1, 2, 3).forEach(number -> emit.paid("k" + number, number)));

    node.awaitEmpty();
    assertThat(node.heard).hasSize(3);
    assertThat(node.errors).singleElement().asString().contains("'account.paid'", "grace time");
  }

  @Test
  void viewsThatKeepGoingDoNotHoldAnEventForEver() {
    Node node = node(settings -> settings.grace(Duration.ofMillis(300))).start();
    Runnable churn =
        () -> {
          try (Bus view = node.accounts.bus().view()) {
            view.on("**", ListenOptions.defaults().name("n" + System.nanoTime()), event -> {});
          }
        };
    churn.run();
    node.commit(emit -> emit.paid("a", 1));

    Waiting.until(
        () -> {
          churn.run();
          LockSupport.parkNanos(150_000_000);
          return !node.heard.isEmpty();
        });

    assertThat(node.errors).first().asString().contains("grace time");
  }

  @Events("price")
  interface Prices {
    @Sticky
    void changed(int cents);
  }

  @Test
  void retryIsKeptOnceAndReplacesNoNewerStickyValue() {
    var prices = AbsentListenerTest_PricesEmitter.of(Bus.builder().history(100).build());
    prices.bus().onError(failure -> {});
    prices.on(
        AbsentListenerTest_PricesPayload.Changed.class,
        event -> {
          if (event.payload().cents() == 1 && (event.attempt() < 3 || !heard.contains(2))) {
            throw new IllegalStateException();
          }
          heard.add(event.payload().cents());
        });
    Outbox outbox = build(builder().share(prices).maxDeliveries(10_000));
    sql.commit(
        connection ->
            outbox.within(connection, () -> List.of(1, 2).forEach(prices.emit()::changed)));

    outbox.start();
    Waiting.until(() -> heard.size() == 2);

    assertThat(prices.history("**")).map(event -> event.args().get(0)).containsExactly(1, 2);
    prices.once(ListenOptions.defaults().replay()).changed(heard::add);
    assertThat(heard).containsExactly(2, 1, 2);
  }
}
