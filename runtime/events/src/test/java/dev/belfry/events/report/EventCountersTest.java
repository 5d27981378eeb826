package dev.belfry.events.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.events.EventStatistics;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EventCountersTest {
  private long second = 100;
  private int readings;

  private final Clock clock =
      new Clock() {
        @Override
        public Instant instant() {
          readings++;
          return Instant.ofEpochSecond(second);
        }

        @Override
        public ZoneId getZone() {
          return ZoneOffset.UTC;
        }

        @Override
        public Clock withZone(ZoneId zone) {
          return this;
        }
      };

  private static void emit(EventCounters counters, int count) {
    IntStream.range(0, count).forEach(i -> counters.emitted());
  }

  @Test
  void busySecondReadsTheClockSeldomAndLosesNoEmit() {
    EventCounters counters = new EventCounters(clock, true);
    emit(counters, 100_001);

    assertThat(readings).isLessThan(6000);
    second += 9;
    assertThat(counters.read()).isEqualTo(new EventStatistics(100_001, 10_000.1, 0, 0, 0));
    second++;
    assertThat(counters.read().perSecond()).isZero();
  }

  @Test
  void afterABusySecondAtMostOneStrideIsDatedTooEarly() {
    EventCounters counters = new EventCounters(clock, true);
    emit(counters, 4096);
    second += 60;
    emit(counters, 100);

    assertThat(counters.read()).isEqualTo(new EventStatistics(4196, 3.6, 0, 0, 0));
  }

  @Test
  void usersClockDatesEachEmit() {
    EventCounters counters = new EventCounters(clock, false);
    emit(counters, 5000);
    second += 60;
    emit(counters, 10);

    assertThat(counters.read().perSecond()).isEqualTo(1.0);
  }
}
