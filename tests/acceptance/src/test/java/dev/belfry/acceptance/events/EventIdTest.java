package dev.belfry.acceptance.events;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.events.Bus;
import dev.belfry.events.Event;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class EventIdTest {
  @Test
  void isOneForAllListenersOfAnEmitAndAnotherForEachEmitAndBus() {
    List<Event<?>> heard = new ArrayList<>();
    for (Bus bus :
        List.of(Bus.builder().lenient().build(), Bus.builder().lenient().copies().build())) {
      bus.on("a", heard::add);
      bus.on("*", heard::add);
      bus.emit("a", 1);
      bus.emit("a", 1);
    }

    List<String> ids = heard.stream().map(Event::id).toList();
    assertThat(ids).map(ids::indexOf).containsExactly(0, 0, 2, 2, 4, 4, 6, 6);
    assertThat(heard).map(Event::attempt).containsOnly(1);
  }
}
