package dev.belfry.micrometer;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.annotations.Events;
import dev.belfry.annotations.On;
import dev.belfry.events.Bus;
import dev.belfry.events.ErrorPolicy;
import dev.belfry.events.ListenOptions;
import dev.belfry.fixtures.Database;
import dev.belfry.fixtures.Sql;
import dev.belfry.fixtures.Waiting;
import dev.belfry.jackson.JacksonCodec;
import dev.belfry.outbox.Outbox;
import dev.belfry.testing.ManualExecutor;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.observation.DefaultMeterObservationHandler;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.micrometer.observation.ObservationRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EventMetricsTest {
  @Events("door")
  interface Doors {
    void opened(int number);
  }

  static final class Porter {
    @On(events = Doors.class, value = "door.opened")
    void greet(int number) {
      Objects.checkIndex(number, 5);
    }
  }

  private final MeterRegistry meters = new SimpleMeterRegistry();

  private double count(String name, String event) {
    return meters.get("belfry.events." + name).tag("event", event).functionCounter().count();
  }

  private ObservationRegistry timers() {
    ObservationRegistry registry = ObservationRegistry.create();
    registry.observationConfig().observationHandler(new DefaultMeterObservationHandler(meters));
    return registry;
  }

  @Test
  void eventsOfASchemaThatComesLaterAreCounted() {
    Bus bus = Bus.builder().statistics().errorPolicy(ErrorPolicy.REPORT).build();
    bus.onError(failure -> {});
    BusMetrics.of(bus).bindTo(meters);
    EventMetricsTest_DoorsEmitter doors = EventMetricsTest_DoorsEmitter.of(bus);
    EventMetricsTest_PorterListeners.subscribe(new Porter(), bus);
    ManualExecutor executor = new ManualExecutor();
    doors.on(ListenOptions.defaults().executor(executor)).opened(number -> {});

    doors.emit().opened(1);
    doors.emit().opened(7);
    bus.pause();
    doors.emit().opened(2);

    assertThat(
            List.of(
                count("emitted", "door.opened"),
                count("failed", "door.opened"),
                count("dropped", "door.opened")))
        .containsExactly(3.0, 1.0, 1.0);
    assertThat(meters.get("belfry.events.queued").tag("event", "door.opened").gauge().value())
        .isEqualTo(2);
    bus.close(Duration.ZERO);
  }

  @Test
  void metersAndTracesKeepATypedEmitOnTheTunedPath() {
    Bus bus =
        Bus.builder()
            .statistics()
            .trace(EventObservations.traces(timers()))
            .transactions(action -> false)
            .build();
    BusMetrics.of(bus).bindTo(meters);
    EventMetricsTest_DoorsEmitter doors = EventMetricsTest_DoorsEmitter.of(bus);
    List<String> callers = new ArrayList<>();
    doors
        .on()
        .opened(
            number ->
                StackWalker.getInstance().forEach(frame -> callers.add(frame.getClassName())));

    doors.emit().opened(1);

    assertThat(callers.get(1)).startsWith(doors.getClass().getName());
    assertThat(callers).noneMatch(caller -> caller.endsWith("Dispatcher"));
    assertThat(count("emitted", "door.opened")).isOne();
  }

  @Test
  void undeclaredNamesAndLambdasMakeNoNewTags() {
    Bus bus =
        Bus.builder()
            .statistics()
            .lenient()
            .observer(EventObservations.listeners(timers()))
            .build();
    BusMetrics.of(bus).bindTo(meters);
    IntStream.range(0, 3).forEach(n -> bus.on("user.*", event -> Objects.checkIndex(n, 3)));

    IntStream.range(0, 2000).forEach(n -> bus.emit("user." + n));

    assertThat(count("emitted", "*")).isEqualTo(2000);
    assertThat(
            meters
                .get("belfry.events.listener")
                .tags("event", "*", "listener", "EventMetricsTest")
                .timer()
                .count())
        .isEqualTo(6000);
    assertThat(meters.getMeters()).hasSizeLessThan(10);
  }

  @Test
  void eachListenerIsTimedUnderItsNameWithWhatItThrew() {
    Bus bus = Bus.builder().observer(EventObservations.listeners(timers())).build();
    EventMetricsTest_DoorsEmitter doors = EventMetricsTest_DoorsEmitter.of(bus);
    EventMetricsTest_PorterListeners.subscribe(new Porter(), bus);
    doors.on(ListenOptions.defaults().name("log")).opened(number -> {});

    assertThatThrownBy(() -> doors.emit().opened(7)).isInstanceOf(IndexOutOfBoundsException.class);

    assertThat(meters.get("belfry.events.listener").timers())
        .extracting(
            timer -> timer.getId().getTag("listener") + " " + timer.getId().getTag("exception"))
        .containsExactlyInAnyOrder("Porter.greet(int) IndexOutOfBoundsException", "log none");
  }

  @Test
  void observerThatFailsIsReportedAndCostsNoEvent() {
    Bus bus =
        Bus.builder()
            .observer(
                (event, listener) -> {
                  throw new IllegalStateException("broken");
                })
            .build();
    List<String> noted = new ArrayList<>();
    bus.onError(failure -> noted.add(failure.cause().getMessage()));
    EventMetricsTest_DoorsEmitter doors = EventMetricsTest_DoorsEmitter.of(bus);
    doors.on().opened(number -> noted.add("heard"));

    doors.emit().opened(1);

    assertThat(noted).containsExactly("broken", "heard");
  }

  @Test
  void outboxShowsItsBacklog() {
    Sql sql = new Sql(Database.H2.newUrl());
    EventMetricsTest_DoorsEmitter doors = EventMetricsTest_DoorsEmitter.create();
    try (Outbox outbox =
        Outbox.builder(sql.source).codec(JacksonCodec.create()).share(doors).build()) {
      OutboxMetrics.of(outbox).bindTo(meters);
      sql.commit(connection -> outbox.within(connection, () -> doors.emit().opened(1)));

      assertThat(meters.get("belfry.outbox.backlog").gauge().value()).isOne();
      assertThat(meters.get("belfry.outbox.dead.letters").gauge().value()).isZero();
      Waiting.until(() -> meters.get("belfry.outbox.age").timeGauge().value(MILLISECONDS) > 0);
    }
  }
}
