package dev.belfry.events.queue;

import static dev.belfry.events.queue.QueueLimit.WhenFull.FAIL;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class DrainTest extends WithJobs {
  private final QueueGroup group = group(8, FAIL);

  private static boolean isOver(Drain drain) {
    return drain.await(Drain.deadline(Duration.ZERO));
  }

  @Test
  void waitsForTheSideQueuesToo() {
    group.on(pending::add).add(job("a"));

    assertThat(isOver(Drain.ofAll(List.of(group)))).isFalse();
    runExecutor();
    assertThat(isOver(Drain.ofAll(List.of(group)))).isTrue();
  }

  @Test
  void cutoffIncludesWhatAnEarlierTaskCausesAndNothingLater() {
    SerialQueue idle = group.onDemand();
    group.main().add(new Job("early", log, () -> idle.add(job("caused"))));
    try (Cutoff cutoff = new Cutoff()) {
      group.onDemand().add(job("late"));
      Drain drain = new Drain(List.of(group), cutoff::includes);

      runExecutor();
      assertThat(drain.busy()).containsExactly(idle);
      idle.allow(1);
      runExecutor();
      assertThat(isOver(drain)).isTrue();
    }
  }

  @Test
  void futureOfLaterWorkInTheSameQueueRefusesToBeJoined() {
    SerialQueue queue = group.main();
    GuardedFuture<Void> later = new GuardedFuture<>(() -> List.of(queue));
    queue.add(new Job("a", log, () -> later.thenApply(none -> 1).join()));

    runExecutor();
    assertThat(log).last().asString().startsWith("failed a").contains("would deadlock");
  }
}
