package dev.belfry.http.streams;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ReconnectsTest {
  @Test
  void pauseVariesByAFifth() {
    var pauses =
        IntStream.range(0, 1000)
            .mapToLong(
                n -> Reconnects.pause(Duration.ofSeconds(10), 0, null, Instant.EPOCH).toMillis())
            .summaryStatistics();

    assertThat(pauses.getMin()).isBetween(8_000L, 8_500L);
    assertThat(pauses.getMax()).isBetween(11_500L, 12_000L);
  }
}
