package dev.belfry.events;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class StallTest {
  private final List<Runnable> turns = new ArrayList<>();
  private final Bus bus = Bus.builder().lenient().executor(this::take).build();
  private final Stall stall = new Stall();

  private synchronized void take(Runnable turn) {
    turns.add(turn);
  }

  private synchronized Runnable firstTurn() {
    return turns.get(0);
  }

  private Optional<String> checkAt(int second) {
    return stall.check(bus.hub.queues().main.state(), SECONDS.toNanos(second));
  }

  @AfterEach
  void close() {
    bus.onError(failure -> {});
    bus.close(Duration.ZERO);
  }

  @Test
  void queueThatStandsWithEventsWaitingIsToldOfOnce() {
    assertThat(checkAt(0)).isEmpty();
    bus.emitAsync("order.placed");

    assertThat(checkAt(100)).isEmpty();
    assertThat(checkAt(129)).isEmpty();
    assertThat(checkAt(130).orElseThrow())
        .contains("30 seconds", "'order.placed' is waiting for its executor");
    assertThat(checkAt(999)).isEmpty();
  }

  @Test
  void eachMoveStartsTheTimeAgainAndTheEventInTheWayIsNamed() {
    List<Optional<String>> news = new ArrayList<>();
    bus.on("first", event -> news.addAll(List.of(checkAt(0), checkAt(29))));
    bus.on("second", event -> news.addAll(List.of(checkAt(30), checkAt(60))));
    bus.on("last", event -> news.addAll(List.of(checkAt(61), checkAt(999))));
    bus.emitAsync("first, second, last");

    firstTurn().run();

    assertThat(news)
        .extracting(Optional::isPresent)
        .containsExactly(false, false, false, true, false, false);
    assertThat(news.get(3).orElseThrow()).contains("'last' is waiting for a listener of 'second'");
  }
}
