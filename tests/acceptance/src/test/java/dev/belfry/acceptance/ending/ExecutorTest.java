package dev.belfry.acceptance.ending;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.events.Bus;
import dev.belfry.events.ListenOptions;
import dev.belfry.events.Overflow;
import dev.belfry.fixtures.Waiting;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExecutorTest extends WithGate {
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void interruptEndsWithItsEvent(boolean onExecutor) {
    TaskEventsEmitter tasks = tasks(Bus.builder());
    tasks
        .on(onExecutor ? onPool : ListenOptions.defaults())
        .done(
            n -> {
              passGate();
              heard.add(Thread.currentThread().isInterrupted());
              Thread.currentThread().interrupt();
            });
    queue(tasks, 600);
    openGate();

    assertThat(tasks.bus().awaitIdle(LONG)).isTrue();
    assertThat(heard).hasSize(600).containsOnly(false);
  }

  @Test
  void threadThatIsOnlyBorrowedKeepsItsInterrupt() {
    TaskEventsEmitter tasks = tasks(Bus.builder().executor(Runnable::run));
    tasks.on().done(n -> heard.add(Thread.currentThread().isInterrupted()));

    Thread.currentThread().interrupt();
    tasks.emitAsync().done(0);

    assertThat(Thread.interrupted()).isTrue();
    assertThat(heard).containsExactly(false);
  }

  /** Queues an event whose turn waits behind other work in the pool. */
  private CompletableFuture<Void> behindOtherWork(TaskEventsEmitter tasks, Executor executor) {
    pool.execute(this::passGate);
    Waiting.await(atGate);
    tasks.on(ListenOptions.defaults().executor(executor)).done(heard::add);
    return tasks.emitAsync().done(0);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  @SuppressWarnings("UnnecessaryMethodReference") // It hides that the pool is a service.
  @Tag("slow")
  void turnThatShutdownNowTookAwayIsDroppedWithNoFurtherEmit(boolean wrapped) {
    TaskEventsEmitter tasks = tasks(Bus.builder().executor(Runnable::run));
    CompletableFuture<Void> waiting = behindOtherWork(tasks, wrapped ? pool::execute : pool);

    pool.shutdownNow();
    openGate();

    assertDropped(tasks.bus(), List.of(waiting));
    assertDropped(tasks.bus(), List.of(waiting, tasks.emitAsync().done(1)));
  }

  @Test
  void turnThatAnOrderlyShutdownStillRunsIsHeard() {
    TaskEventsEmitter tasks = tasks(Bus.builder().executor(Runnable::run));
    behindOtherWork(tasks, pool);

    pool.shutdown();
    IntStream.range(1, 600).forEach(tasks.emitAsync()::done);
    openGate();

    assertThat(tasks.bus().awaitIdle(LONG)).isTrue();
    assertThat(heard).isEqualTo(numbers(600));
  }

  @Test
  void shutdownNowDuringAListenerDropsTheRest() throws InterruptedException {
    TaskEventsEmitter tasks = tasks(Bus.builder().executor(pool));
    tasks.on().done(this::gated);
    List<CompletableFuture<Void>> futures = queue(tasks, 5);
    Waiting.await(atGate);

    pool.shutdownNow();
    openGate();

    assertThat(pool.awaitTermination(60, SECONDS)).isTrue();
    assertDropped(tasks.bus(), futures.subList(1, 5));
  }

  @Test
  void blockedEmittersGetInAsEachPlaceComesFreeInTheOrderThatTheyCame() {
    TaskEventsEmitter tasks = tasks(Bus.builder().executor(Runnable::run).queue(8, Overflow.BLOCK));
    Feed feed = new Feed(1, heard::add);
    tasks.publisher("task.done").subscribe(feed);
    IntStream.range(0, 9).forEach(tasks.emit()::done);
    List<Thread> blocked = new ArrayList<>();
    for (int number : List.of(9, 10, 11)) {
      Thread thread = new Thread(() -> tasks.emit().done(number));
      thread.start();
      Waiting.until(() -> thread.getState() == Thread.State.TIMED_WAITING);
      blocked.add(thread);
    }

    feed.subscription.join().request(1);
    Waiting.until(() -> !blocked.get(0).isAlive());
    assertThat(blocked.subList(1, 3)).allMatch(Thread::isAlive);
    feed.subscription.join().request(99);

    assertThat(heard).isEqualTo(numbers(12));
  }

  @ParameterizedTest
  @EnumSource
  void longReplayIsWholeEvenFromTheExecutorsOwnThread(Overflow overflow) throws Exception {
    TaskEventsEmitter tasks = tasks(Bus.builder().history(2000).queue(10, overflow));
    IntStream.range(0, 2000).forEach(tasks.emit()::done);

    pool.submit(
            () -> {
              tasks.on(onPool.replay()).done(heard::add);
              tasks.emit().done(2000);
            })
        .get();

    assertThat(tasks.bus().awaitIdle(LONG)).isTrue();
    assertThat(heard).isEqualTo(numbers(2001));
    assertNothingDropped(tasks.bus());
  }
}
