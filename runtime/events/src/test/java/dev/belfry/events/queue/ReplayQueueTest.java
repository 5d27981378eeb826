package dev.belfry.events.queue;

import static dev.belfry.events.queue.QueueLimit.WhenFull.FAIL;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ReplayQueueTest extends WithJobs {
  @Test
  void liveTasksComeAfterThePreloadedOnesAndNoneAfterTheEnd() {
    ReplayQueue replay = group(8, FAIL).forReplay();
    replay.queue().preload(new Job("kept 1", log, () -> replay.hold(job("live"))));
    replay.queue().preload(job("kept 2"));

    replay.run();
    assertThat(replay.hold(job("too late"))).isFalse();
    assertThat(log).containsExactly("ran kept 1", "ran kept 2", "ran live");
  }
}
