package dev.belfry.events.queue;

import static dev.belfry.events.queue.QueueLimit.WhenFull.FAIL;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.RejectedExecutionException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class QueueWorkerTest extends WithJobs {
  @Test
  void tasksThatTheExecutorRefusesAreGivenUp() {
    Job.group(
            8,
            FAIL,
            work -> {
              throw new RejectedExecutionException();
            })
        .main()
        .add(job("a"));

    assertThat(log).containsExactly("lost a: its executor refused it");
  }

  @Test
  void longQueueGivesTheExecutorItsThreadBack() {
    SerialQueue queue = group(1000, FAIL).main();
    IntStream.range(0, 300).forEach(i -> queue.add(job("a")));

    pending.remove().run();
    assertThat(log).hasSize(256);
    runExecutor();
    assertThat(log).hasSize(300);
  }

  @Test
  void nextTaskDoesNotSeeAnInterruptButTheThreadsOwnerDoes() {
    SerialQueue queue = group(8, FAIL).main();
    queue.add(new Job("a", log, () -> Thread.currentThread().interrupt()));
    queue.add(
        new Job("b", log, () -> log.add("interrupted " + Thread.currentThread().isInterrupted())));

    runExecutor();
    assertThat(Thread.interrupted()).isTrue();
    assertThat(log).endsWith("interrupted false");
  }
}
