package dev.belfry.events.queue;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class QueuePermitsTest {
  @Test
  void eachPlaceCanBeTakenOnceUntilItIsReleased() {
    QueuePermits permits = new QueuePermits(2);

    assertThat(List.of(permits.tryTake(), permits.tryTake(), permits.tryTake()))
        .containsExactly(true, true, false);
    permits.release();
    assertThat(List.of(permits.tryTake(), permits.tryTake())).containsExactly(true, false);
  }
}
