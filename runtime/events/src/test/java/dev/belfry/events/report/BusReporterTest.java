package dev.belfry.events.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.events.ErrorPolicy;
import dev.belfry.events.EventStatistics;
import dev.belfry.events.ListenerFailure;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BusReporterTest {
  private final BusReporter bus =
      new BusReporter(
          ErrorPolicy.RETHROW, Clock.fixed(Instant.EPOCH.plusSeconds(60), ZoneOffset.UTC), 0);
  private final EventReporter event = bus.forEvent("order.placed", true);
  private final List<ListenerFailure> heard = new ArrayList<>();

  @Test
  void dropIsCountedAsADropAndNotAsAFailure() {
    bus.errors().add(heard::add);
    event.countEmitted();
    event.announce("listener", new IllegalStateException());
    event.missed("its view was closed");

    assertThat(bus.statistics().orElseThrow())
        .isEqualTo(Map.of("order.placed", new EventStatistics(1, 0.1, 1, 1, 0)));
    assertThat(bus.droppedCount()).isOne();
    assertThat(heard)
        .extracting(ListenerFailure::listener)
        .containsExactly("listener", "a closed listener");
  }

  @Test
  void failureThatAnErrorListenerCausesDoesNotComeBackToIt() {
    bus.errors()
        .add(
            failure -> {
              heard.add(failure);
              event.announce("inner", failure.cause());
            });
    event.announce("outer", new IllegalStateException());

    assertThat(heard).extracting(ListenerFailure::listener).containsExactly("outer");
  }

  @Test
  void undeclaredNamesPastTheLimitShareTheirCounters() {
    IntStream.range(0, 1100).forEach(i -> bus.forEvent("name" + i, false).countEmitted());

    assertThat(bus.statistics().orElseThrow().get("*").count()).isEqualTo(1100 - 1023);
  }
}
