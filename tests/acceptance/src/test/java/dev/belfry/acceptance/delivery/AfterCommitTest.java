package dev.belfry.acceptance.delivery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.belfry.annotations.Events;
import dev.belfry.annotations.On;
import dev.belfry.annotations.Wiring;
import dev.belfry.events.Bus;
import dev.belfry.events.ListenOptions;
import dev.belfry.fixtures.Waiting;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ForkJoinPool;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Listeners that wait for the emitter's commit. */
class AfterCommitTest {
  @Events("sale")
  interface Sales {
    void made(int number);
  }

  final class Ledger {
    @On(events = Sales.class, value = "sale.made")
    void early(int number) {
      heard.add("early " + number);
    }

    @On(events = Sales.class, value = "sale.made", afterCommit = true)
    void late(int number) {
      heard.add("late " + number);
    }
  }

  @Wiring
  record Both(Ledger ledger) {}

  private static final ThreadLocal<List<Runnable>> transaction = new ThreadLocal<>();
  private final List<String> heard = new CopyOnWriteArrayList<>();
  private final List<Throwable> errors = new CopyOnWriteArrayList<>();

  private AfterCommitTest_SalesEmitter sales(boolean asynchronous) {
    Bus.Builder builder =
        Bus.builder()
            .statistics()
            .history(9)
            .transactions(action -> transaction.get() != null && transaction.get().add(action));
    Bus bus = (asynchronous ? builder.asynchronous() : builder).build();
    bus.onError(failure -> errors.add(failure.cause()));
    AfterCommitTest_BothWiring.subscribe(new Both(new Ledger()), bus);
    return AfterCommitTest_SalesEmitter.of(bus);
  }

  /** Returns what a commit would run. */
  private List<Runnable> inTransaction(Runnable emits) {
    List<Runnable> onCommit = new ArrayList<>();
    transaction.set(onCommit);
    emits.run();
    transaction.remove();
    return onCommit;
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void hearsOnlyWhatCommitsOrIsInNoTransaction(boolean asynchronous) {
    AfterCommitTest_SalesEmitter sales = sales(asynchronous);
    List<String> ids = new CopyOnWriteArrayList<>();
    sales.on("sale.made", event -> ids.add(event.id()));
    sales.on(
        "sale.made",
        ListenOptions.defaults().afterCommit().executor(ForkJoinPool.commonPool()),
        event -> ids.add(event.id()));

    inTransaction(() -> sales.emit().made(1));
    List<Runnable> commit =
        inTransaction(
            () -> {
              sales.emit().made(2);
              sales.emitAsync().made(3).join();
            });
    assertThat(heard).containsExactly("early 1", "early 2", "early 3");
    commit.forEach(Runnable::run);
    assertThat(sales.bus().awaitIdle(Duration.ofSeconds(30))).isTrue();
    sales.emit().made(4);
    sales.bus().close();

    assertThat(heard).endsWith("early 3", "late 2", "late 3", "early 4", "late 4").hasSize(7);
    assertThat(ids).hasSize(7);
    assertThat(Set.copyOf(ids)).hasSize(4);
    assertThat(sales.bus().statistics("sale.made").count()).isEqualTo(4);
    assertThat(errors).isEmpty();
  }

  @Test
  void commitAfterTheBusHasClosedIsAReportedDrop() {
    AfterCommitTest_SalesEmitter sales = sales(false);
    List<Runnable> commit = inTransaction(() -> sales.emit().made(1));
    sales.bus().close();

    commit.forEach(Runnable::run);

    assertThat(heard).containsExactly("early 1");
    assertThat(sales.bus().droppedCount()).isOne();
  }

  @Test
  void failureAfterTheCommitIsReportedAndNotThrown() {
    AfterCommitTest_SalesEmitter sales = sales(false);
    sales.on(ListenOptions.defaults().afterCommit()).made(number -> Objects.checkIndex(number, 0));

    inTransaction(() -> sales.emit().made(1)).forEach(Runnable::run);

    Waiting.until(() -> errors.size() == 1);
  }

  @Test
  void busThatKnowsOfNoTransactionsRefusesTheListener() {
    assertThatIllegalStateException()
        .isThrownBy(() -> AfterCommitTest_LedgerListeners.subscribe(new Ledger(), Bus.create()))
        .withMessageContaining("transactions(hook)");
  }
}
