package dev.belfry.messages.format;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BackoffTest {
  @Test
  void defaultStartsWithinASecondAndOutlastsAQuarterOfAnHour() {
    Duration total =
        IntStream.range(1, Retries.DEFAULT_DELIVERIES)
            .mapToObj(Backoff.DEFAULT::after)
            .reduce(Duration.ZERO, Duration::plus);

    assertThat(Backoff.DEFAULT.after(1)).isLessThan(Duration.ofSeconds(1));
    assertThat(total).isBetween(Duration.ofMinutes(15), Duration.ofMinutes(16));
  }
}
