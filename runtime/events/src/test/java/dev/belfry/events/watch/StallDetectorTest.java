package dev.belfry.events.watch;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.events.queue.SerialQueue;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class StallDetectorTest {
  private final StallDetector detector = new StallDetector();

  private Optional<String> check(int second, long moves, String current, String next) {
    return detector.check(new SerialQueue.State(moves, current, next), SECONDS.toNanos(second));
  }

  @Test
  void queueThatStandsWithEventsWaitingIsToldOfOnce() {
    assertThat(check(0, 0, null, null)).isEmpty();
    assertThat(check(100, 0, null, "order.placed")).isEmpty();
    assertThat(check(129, 0, null, "order.placed")).isEmpty();
    assertThat(check(130, 0, null, "order.placed").orElseThrow())
        .contains("30 seconds", "'order.placed' is waiting for its executor");
    assertThat(check(999, 0, null, "order.placed")).isEmpty();
  }

  @Test
  void eachMoveStartsTheTimeAgainAndTheEventInTheWayIsNamed() {
    assertThat(check(0, 1, "first", "second")).isEmpty();
    assertThat(check(30, 2, "second", "last")).isEmpty();
    assertThat(check(60, 2, "second", "last").orElseThrow())
        .contains("'last' is waiting for a listener of 'second'");
  }

  @Test
  void longListenerWithNothingBehindItIsNoStall() {
    assertThat(check(0, 1, "last", null)).isEmpty();
    assertThat(check(999, 1, "last", null)).isEmpty();
  }
}
