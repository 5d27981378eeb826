package dev.belfry.acceptance.ending;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.events.Bus;
import dev.belfry.events.Channels;
import dev.belfry.events.Event;
import dev.belfry.events.EventDroppedException;
import dev.belfry.events.ListenOptions;
import dev.belfry.events.Overflow;
import dev.belfry.events.Relay;
import dev.belfry.events.Scope;
import dev.belfry.events.Subscription;
import dev.belfry.fixtures.Waiting;
import dev.belfry.testing.ManualExecutor;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BusCloseTest extends WithGate {
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void heardPlusReturnedIsEmittedWhereverTheLimitFalls(boolean onExecutor) {
    for (int round = 0; round < 60; round++) {
      TaskEventsEmitter tasks = TaskEventsEmitter.of(Bus.builder().asynchronous().build());
      tasks.bus().onError(failure -> {});
      AtomicInteger count = new AtomicInteger();
      tasks
          .on(onExecutor ? onPool : ListenOptions.defaults())
          .done(
              n -> {
                count.incrementAndGet();
                LockSupport.parkNanos(n % 50);
              });
      IntStream.range(0, 500).forEach(tasks.emit()::done);

      int returned = tasks.bus().close(Duration.ofNanos(round * 20_000L)).size();

      Waiting.until(() -> count.get() + returned >= 500);
      assertThat(count.get() + returned).isEqualTo(500);
      assertThat(tasks.bus().droppedCount()).isEqualTo(returned);
    }
  }

  @Test
  void eventIsReturnedIfALaterListenerMissesIt() {
    TaskEventsEmitter tasks = tasks(Bus.builder());
    tasks.on().done(this::gated);
    tasks.on().done(heard::add);
    List<CompletableFuture<Void>> futures = queue(tasks, 1);
    Waiting.await(atGate);

    assertThat(tasks.bus().close(Duration.ZERO)).hasSize(1);

    assertDropped(tasks.bus(), futures);
    assertThat(heard).containsExactly(0);
  }

  @Test
  void eventThatWaitsForRoomInAListenersQueueIsReturned() {
    ManualExecutor never = new ManualExecutor();
    TaskEventsEmitter tasks = tasks(Bus.builder().queue(1, Overflow.BLOCK));
    tasks.on(ListenOptions.defaults().executor(never)).done(heard::add);
    List<CompletableFuture<Void>> futures = queue(tasks, 3);

    assertThat(tasks.bus().close(Duration.ofMillis(20))).hasSize(3);
    assertDropped(tasks.bus(), futures);
  }

  @Test
  void interruptedCloseStillDrainsAndKeepsTheInterrupt() {
    TaskEventsEmitter tasks = tasks(Bus.builder());
    tasks.on().done(this::gated);
    queue(tasks, 100);

    whileItWaits(
        () -> {
          Thread.currentThread().interrupt();
          List<Event<?>> left = tasks.bus().close(LONG);
          assertThat(Thread.interrupted()).isTrue();
          assertThat(left).isEmpty();
        });

    assertThat(heard).isEqualTo(numbers(100));
  }

  @Test
  void interruptedCloseOfAStuckBusReturnsAllThatIsLeft() {
    TaskEventsEmitter tasks = tasks(Bus.builder());
    tasks.on().done(this::gated);
    List<CompletableFuture<Void>> futures = queue(tasks, 100);
    Waiting.await(atGate);

    Thread.currentThread().interrupt();
    List<Event<?>> left = tasks.bus().close(Duration.ofDays(1));

    assertThat(Thread.interrupted()).isTrue();
    assertThat(left).hasSize(99);
    assertDropped(tasks.bus(), futures.subList(1, 100));
  }

  @Test
  void eventsOfAListenerThatTheUserClosedAreNoLoss() {
    TaskEventsEmitter tasks = tasks(Bus.builder().executor(Runnable::run));
    Scope scope =
        Scope.create(
            tasks.on(ListenOptions.defaults().executor(new ManualExecutor())).done(heard::add));
    List<CompletableFuture<Void>> futures = queue(tasks, 3);

    scope.close();

    assertThat(futures).hasSize(3).allSatisfy(future -> assertThat(future).isCompleted());
    assertThat(tasks.bus().close(Duration.ZERO)).isEmpty();
    assertNothingDropped(tasks.bus());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void emitThatIsUnderWayReportsTheListenersThatItLoses(boolean tuned) {
    TaskEventsEmitter tasks = tasks(tuned ? Bus.builder() : Bus.builder().statistics());
    tasks.on().done(n -> tasks.bus().close());
    tasks.on().done(heard::add);

    tasks.emit().done(1);

    assertThat(heard).isEmpty();
    assertThat(tasks.bus().droppedCount()).isEqualTo(1);
    assertThat(reported).singleElement().isInstanceOf(EventDroppedException.class);
  }

  @Test
  void closeInTheMiddleOfAReplayReturnsTheRest() {
    TaskEventsEmitter tasks = tasks(Bus.builder().history(9));
    IntStream.range(0, 3).forEach(tasks.emit()::done);
    CompletableFuture<Void> subscribed =
        Waiting.onNewThread(() -> tasks.on(ListenOptions.defaults().replay()).done(this::gated));
    Waiting.await(atGate);

    assertThat(tasks.bus().close(Duration.ZERO))
        .extracting(Event::toString)
        .containsExactly("task.done[1]", "task.done[2]");

    openGate();
    subscribed.join();
    assertThat(heard).containsExactly(0);
    assertThat(tasks.bus().droppedCount()).isEqualTo(2);
  }

  @Test
  void channelsDrainTogetherSoThatOneMayEmitOnAnother() {
    Channels channels = Channels.create(Bus.builder().asynchronous().closeTimeout(LONG));
    TaskEventsEmitter.of(channels.channel("older")).on().followed(heard::add);
    TaskEventsEmitter newer = TaskEventsEmitter.of(channels.channel("newer"));
    newer
        .on()
        .done(
            n -> {
              passGate();
              channels.sender("older").emit("task.followed", n);
            });
    queue(newer, 20);

    whileItWaits(channels::close);

    assertThat(heard).isEqualTo(numbers(20));
    assertThatIllegalStateException().isThrownBy(() -> channels.channel("older"));
  }

  @Test
  void bridgeThatClosesLeavesNoQueuedEventUnaccounted() {
    TaskEventsEmitter tasks = tasks(Bus.builder().executor(new ManualExecutor()));
    Subscription tap = Relay.of(tasks, "task.done").onLocal(heard::add);
    List<CompletableFuture<Void>> futures = queue(tasks, 2);

    tap.close();

    assertDropped(tasks.bus(), futures);
  }

  @Test
  void subscriberThatFailsHasItsQueuedEventsCounted() {
    TaskEventsEmitter tasks = tasks(Bus.builder().executor(Runnable::run));
    Feed feed = new Feed(1, n -> Integer.parseInt(n == 0 ? "0" : "not a number"));
    tasks.publisher("task.done").subscribe(feed);
    List<CompletableFuture<Void>> futures = queue(tasks, 4);

    feed.subscription.join().request(1);

    assertThat(futures)
        .extracting(CompletableFuture::isCompletedExceptionally)
        .containsExactly(false, true, true, true);
    assertThat(tasks.bus().droppedCount()).isEqualTo(2);
  }

  @Test
  void awaitIdleWaitsForEveryQueueAndLeavesTheBusOpen() {
    TaskEventsEmitter tasks = tasks(Bus.builder());
    tasks.on(onPool).done(n -> tasks.emitAsync().followed(n));
    tasks.on().followed(this::gated);
    assertThat(tasks.bus().awaitIdle(Duration.ZERO)).isTrue();
    queue(tasks, 50);

    assertThat(tasks.bus().awaitIdle(Duration.ofMillis(5))).isFalse();
    Thread.currentThread().interrupt();
    assertThat(tasks.bus().awaitIdle(Duration.ofDays(1))).isFalse();
    assertThat(Thread.interrupted()).isTrue();
    openGate();

    assertThat(tasks.bus().awaitIdle(LONG)).isTrue();
    assertThat(heard).isEqualTo(numbers(50));
    assertThat(tasks.emitAsync().done(0)).succeedsWithin(LONG);
  }

  @Test
  void awaitIdleInAQueuedListenerIsRefused() {
    TaskEventsEmitter tasks = tasks(Bus.builder());
    tasks.on().done(n -> tasks.bus().awaitIdle(LONG));
    assertThatThrownBy(tasks.emitAsync().done(0)::join).hasMessageContaining("cannot become idle");
  }
}
