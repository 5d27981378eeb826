package dev.belfry.events.queue;

import static dev.belfry.events.queue.QueueLimit.WhenFull.BLOCK;
import static dev.belfry.events.queue.QueueLimit.WhenFull.DROP_OLDEST;
import static dev.belfry.events.queue.QueueLimit.WhenFull.FAIL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SerialQueueTest extends WithJobs {
  @Test
  void tasksRunInOrderOnOneSubmissionAndAFailureStopsNone() {
    SerialQueue queue = group(8, FAIL).main();
    queue.add(job("a"));
    queue.add(
        new Job(
            "b",
            log,
            () -> {
              throw new IllegalStateException("broken");
            }));
    queue.add(job("c"));

    assertThat(pending).hasSize(1);
    runExecutor();
    assertThat(log).containsExactly("ran a", "ran b", "failed b: broken", "ran c");
  }

  @Test
  void fullQueueRefusesUntilAPlaceIsFree() {
    SerialQueue queue = group(1, FAIL).main();
    queue.add(job("a"));

    assertThatIllegalStateException()
        .isThrownBy(() -> queue.add(job("b")))
        .withMessageContaining("full, with 1 waiting");
    runExecutor();
    assertThat(queue.add(job("c"))).isTrue();
  }

  @Test
  void fullQueueCanGiveUpItsOldestTask() {
    SerialQueue queue = group(2, DROP_OLDEST).main();
    Stream.of("a", "b", "c").map(this::job).forEach(queue::add);

    runExecutor();
    assertThat(log).containsExactly("lost a: it was the oldest in a full queue", "ran b", "ran c");
  }

  @Test
  void blockedProducerGoesOnWhenThereIsRoom() throws InterruptedException {
    SerialQueue queue = group(1, BLOCK).main();
    queue.add(job("a"));
    Thread producer = new Thread(() -> queue.add(job("b")));
    producer.start();
    while (queue.blocked().isEmpty()) {
      Thread.onSpinWait();
    }

    runExecutor();
    producer.join();
    assertThat(log).containsExactly("ran a", "ran b");
  }

  @Test
  void taskThatWouldWaitForRoomInItsOwnQueueIsRefused() {
    SerialQueue queue = group(1, BLOCK).main();
    queue.add(new Job("a", log, () -> Stream.of("b", "c").map(this::job).forEach(queue::add)));

    runExecutor();
    assertThat(log)
        .containsExactly(
            "ran a",
            "failed a: its queue is full, and only this thread could make room in it: a -> c -> a",
            "ran b");
  }

  @Test
  void closedQueueGivesUpWhatWaitsAndTakesNoMore() {
    SerialQueue queue = group(8, FAIL).main();
    queue.add(job("a"));
    Losses losses = new Losses("closed", null);

    queue.close(losses);
    assertThat(log).as("before the report").isEmpty();
    losses.report();
    assertThat(queue.add(job("b"))).isFalse();
    runExecutor();
    assertThat(log).containsExactly("lost a: closed");
    assertThat(Losses.tally(losses.subjects())).isEqualTo(Map.of("a", 1L));
  }

  @Test
  void queueOnDemandRunsOnlyWhatIsAllowed() {
    SerialQueue queue = group(8, FAIL).onDemand();
    Stream.of("a", "b", "c").map(this::job).forEach(queue::add);

    queue.allow(2);
    runExecutor();
    assertThat(log).containsExactly("ran a", "ran b");
  }

  @Test
  void suspendedTaskHoldsTheQueueAndRunsAgainWhenItsStageEnds() {
    SerialQueue queue = group(8, FAIL).main();
    CompletableFuture<Void> stage = new CompletableFuture<>();
    queue.add(
        new Job(
            "a",
            log,
            () -> {
              if (!stage.isDone()) {
                queue.suspend(stage);
              }
            }));
    queue.add(job("b"));

    runExecutor();
    assertThat(log).containsExactly("ran a");
    stage.complete(null);
    runExecutor();
    assertThat(log).containsExactly("ran a", "ran a", "ran b");
  }
}
