package dev.belfry.acceptance.ending;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.belfry.events.Bus;
import dev.belfry.events.ListenOptions;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DeadlockTest extends WithGate {
  private final TaskEventsEmitter tasks = tasks(Bus.builder());

  private static void assertCycle(CompletableFuture<?> future, String cycle) {
    assertThat(future)
        .failsWithin(LONG)
        .withThrowableThat()
        .havingCause()
        .isInstanceOf(IllegalStateException.class)
        .withMessageContaining(cycle);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void sequentialStageThatNeedsItsOwnQueueFailsAndTheQueueGoesOn(boolean onExecutor) {
    tasks.on().done(heard::add);
    tasks
        .on(onExecutor ? onPool : ListenOptions.defaults())
        .inTurn(n -> tasks.emitAsync().done(n).thenApply(done -> "a").thenApply(String::trim));

    assertCycle(tasks.emitAsync().inTurn(1), "task.inTurn -> task.done -> task.inTurn");

    assertThat(tasks.emitAsync().done(2)).succeedsWithin(LONG);
    assertThat(heard).containsExactly(1, 2);
    assertThat(reported).hasSize(1);
    assertThat(tasks.emit().inTurn(3)).succeedsWithin(LONG).isEqualTo("a");
  }

  @Test
  void joinInACallbackOnTheQueuesThreadFails() {
    tasks.on().done(this::gated);
    CompletableFuture<Void> chain =
        tasks.emitAsync().done(1).thenApply(done -> tasks.emitAsync().followed(1).join());
    openGate();
    assertCycle(chain, "task.done -> task.followed -> task.done");
  }

  @Test
  void everyWayToWaitFails() {
    List<Callable<?>> waits =
        List.of(
            () -> tasks.emitAsync().followed(1).get(),
            () -> tasks.emitAsync().followed(1).get(600, SECONDS),
            () -> tasks.emitAsync().followed(1).thenRunAsync(() -> {}).copy().join(),
            () -> tasks.bus().emitAsync("task.followed, task.inTurn", 1).join());
    tasks
        .on()
        .done(
            n ->
                assertThatIllegalStateException()
                    .isThrownBy(waits.get(n)::call)
                    .withMessageContaining("deadlock"));

    assertThat(queue(tasks, 4)).allSatisfy(future -> assertThat(future).succeedsWithin(LONG));
  }

  @Test
  void listenerOnAnExecutorCannotWaitForAnEventThatItHearsItself() {
    tasks
        .on(onPool)
        .done(
            n -> {
              if (n == 0) {
                tasks.emitAsync().done(1).join();
              }
            });
    // Often, since the search races with the second event on its way to the listener's queue.
    for (int round = 0; round < 3_000; round++) {
      assertCycle(tasks.emitAsync().done(0), "task.done -> task.done -> task.done");
    }
  }

  @Test
  void twoBusesThatWaitForEachOtherFail() {
    TaskEventsEmitter other = tasks(Bus.builder());
    tasks.on().done(n -> other.emitAsync().followed(n).join());
    other.on().followed(n -> tasks.emitAsync().inTurn(n).join());

    assertThat(tasks.emitAsync().done(0))
        .failsWithin(LONG)
        .withThrowableThat()
        .withMessageContainingAll("deadlock", "task.followed", "task.inTurn");
  }

  @Test
  void waitsThatCanEndAreLeftAlone() {
    TaskEventsEmitter other = tasks(Bus.builder());
    tasks.on(onPool).done(n -> tasks.emitAsync().followed(n).join());
    tasks
        .on()
        .done(
            n -> {
              other.emitAsync().done(n).join();
              tasks.emitAsync().followed(n).completeOnTimeout(null, 0, SECONDS).join();
              CompletableFuture<Void> alternative =
                  new CompletableFuture<Void>().completeOnTimeout(null, 0, SECONDS);
              tasks.emitAsync().followed(n).runAfterEither(alternative, () -> {}).join();
            });
    tasks.on().inTurn(n -> other.emitAsync().done(n).thenApply(done -> "a"));

    assertThat(tasks.emitAsync().done(0)).succeedsWithin(LONG);
    assertThat(tasks.emitAsync().inTurn(0)).succeedsWithin(LONG);
    assertThat(reported).isEmpty();
  }
}
