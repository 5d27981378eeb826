package dev.belfry.acceptance.delivery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.annotations.Events;
import dev.belfry.annotations.Sticky;
import dev.belfry.events.Bus;
import dev.belfry.events.EventDroppedException;
import dev.belfry.events.ListenOptions;
import dev.belfry.events.ListenerFailure;
import dev.belfry.events.Overflow;
import dev.belfry.testing.ManualExecutor;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A listener that waits for commits, however and whenever it subscribes and goes. */
class RollbackTest {
  @Events("price")
  interface Prices {
    @Sticky
    void changed(int cents);
  }

  private static final ListenOptions AFTER = ListenOptions.defaults().afterCommit();

  private final ManualExecutor executor = new ManualExecutor();
  private final List<Integer> heard = new CopyOnWriteArrayList<>();
  private final List<ListenerFailure> reported = new CopyOnWriteArrayList<>();
  private List<Runnable> open;

  private RollbackTest_PricesEmitter prices(Bus.Builder settings) {
    Bus bus =
        settings
            .executor(executor)
            .transactions(action -> open != null && open.add(action))
            .build();
    bus.onError(reported::add);
    return RollbackTest_PricesEmitter.of(bus);
  }

  /** Emits in a transaction, and returns what commits it. */
  private Runnable begin(RollbackTest_PricesEmitter prices, int cents) {
    List<Runnable> actions = new ArrayList<>();
    open = actions;
    prices.emit().changed(cents);
    open = null;
    return () -> actions.forEach(Runnable::run);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void replayLeavesOutRollbacksAndGivesAnOpenEventOnceAfterItsCommit(boolean anotherWaits) {
    var prices = prices(Bus.builder().history(10));
    if (anotherWaits) {
      prices.on(AFTER).changed(cents -> {});
    }
    begin(prices, 1).run();
    begin(prices, 2);
    Runnable third = begin(prices, 3);

    prices.on(AFTER.replay()).changed(heard::add);
    assertThat(heard).containsExactly(1);

    third.run();
    executor.runAll();
    assertThat(heard).containsExactly(1, 3);
  }

  @Test
  void listenerWithAQueueHearsOnceAnEmitThatBeginsAfterItsCommit() {
    var prices = prices(Bus.builder());
    prices.on(AFTER.asynchronous()).changed(heard::add);
    prices.on(AFTER).changed(cents -> heard.add(-cents));
    open = new ArrayList<>();
    var emitted = prices.emitAsync().changed(1);

    open.forEach(Runnable::run);
    executor.runAll();

    assertThat(emitted).isDone();
    assertThat(heard).containsExactlyInAnyOrder(1, -1);
  }

  @Test
  void fullQueueRefusesAnEmitBeforeItsCommitAndNoneAfter() {
    var prices = prices(Bus.builder().queue(1, Overflow.FAIL));
    prices.on(AFTER).changed(heard::add);
    List.of(begin(prices, 1), begin(prices, 2)).forEach(Runnable::run);

    assertThatThrownBy(() -> begin(prices, 3)).isInstanceOf(EventDroppedException.class);
    open.forEach(Runnable::run); // As a caller does that has caught it.

    executor.runAll();
    assertThat(heard).containsExactly(1, 2);
    assertThat(reported).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void committedEventOnItsWayToAListenersOwnQueueIsCountedByAClose(boolean onlyTheView) {
    Bus bus = prices(Bus.builder()).bus();
    Bus view = bus.view();
    var prices = RollbackTest_PricesEmitter.of(view);
    prices.on(AFTER.asynchronous()).changed(heard::add);
    begin(prices, 1).run();

    assertThat((onlyTheView ? view : bus).close(Duration.ZERO)).hasSize(1);

    executor.runAll();
    assertThat(heard).isEmpty();
    assertThat(reported).hasSize(1);
  }

  @Test
  void stickyValueIsTheLastThatHasCommitted() {
    var prices = prices(Bus.builder());
    Runnable first = begin(prices, 1);
    begin(prices, 2).run();
    first.run();
    begin(prices, 3);

    prices.once(AFTER.replay()).changed(heard::add);
    prices.once(ListenOptions.defaults().replay()).changed(heard::add);

    assertThat(heard).containsExactly(2, 3);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void stickyValueBehindARollbackIsHeardAtItsCommitUnlessItWasCleared(boolean cleared) {
    var prices = prices(Bus.builder());
    Runnable first = begin(prices, 1);
    begin(prices, 2);
    if (cleared) {
      prices.clearHistory("**");
      first.run();
    }

    prices.on(AFTER.replay()).changed(heard::add);
    if (!cleared) {
      first.run();
    }
    executor.runAll();

    assertThat(heard).isEqualTo(cleared ? List.of() : List.of(1));
  }

  @Test
  void listenerThatComesWhileTheEventsAreQueuedHearsOnlyWhatCommits() {
    var prices = prices(Bus.builder().asynchronous().history(10));
    begin(prices, 1);
    begin(prices, 2).run();
    Runnable third = begin(prices, 3);

    prices.on(AFTER.replay()).changed(heard::add);
    executor.runAll();
    assertThat(heard).containsExactly(2);

    third.run();
    executor.runAll();
    assertThat(heard).containsExactly(2, 3);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void viewThatClosesBeforeTheCommitIsHeardCountsOnce(boolean afterTheCommit) {
    var prices = prices(Bus.builder());
    Bus view = prices.bus().view();
    RollbackTest_PricesEmitter.of(view).on(AFTER).changed(cents -> heard.add(-cents));
    prices.on(AFTER).changed(heard::add);
    begin(prices, 1);
    Runnable commit = begin(prices, 2);

    if (afterTheCommit) {
      commit.run();
    }
    view.close(Duration.ZERO);
    if (!afterTheCommit) {
      commit.run();
    }
    executor.runAll();

    assertThat(heard).containsExactly(2);
    assertThat(prices.bus().droppedCount()).isOne();
    assertThat(reported)
        .singleElement()
        .satisfies(
            failure -> {
              assertThat(failure.cause()).isInstanceOf(EventDroppedException.class);
              assertThat(failure.event().orElseThrow().args()).containsExactly(2);
            });
  }

  @Test
  void listenerThatTheUserClosesIsOwedNothing() {
    var prices = prices(Bus.builder());
    var subscription = prices.on(AFTER).changed(heard::add);
    Runnable commit = begin(prices, 1);
    subscription.close();
    prices.bus().close();

    commit.run();

    assertThat(heard).isEmpty();
    assertThat(reported).isEmpty();
  }
}
