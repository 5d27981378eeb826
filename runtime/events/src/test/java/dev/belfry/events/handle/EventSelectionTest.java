package dev.belfry.events.handle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.events.Event;
import dev.belfry.events.UnknownEventException;
import dev.belfry.events.hosting.BuiltInRow;
import dev.belfry.events.setup.BusSettings;
import dev.belfry.spi.DispatchTable;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class EventSelectionTest {
  private final BusHandle bus = new BusHandle(BusSettings.DEFAULTS);
  private final DispatchTable orders = attach("order.placed");
  private final DispatchTable users = attach("user.added");

  private DispatchTable attach(String name) {
    DispatchTable table =
        new DispatchTable(
            Object.class, name, "", new BuiltInRow<>(name, "", Object.class, List.of()));
    bus.registry().attach(table, null);
    return table;
  }

  @Test
  void emitterWantsEachAlternativeToMatchWhereABusWantsOnlyPlainNamesTo() {
    assertThat(new EventSelection(bus, null).pattern("later.*, user.added").alternatives())
        .hasSize(2);
    assertThatThrownBy(() -> new EventSelection(bus, orders).pattern("order.*, user.*"))
        .isInstanceOf(UnknownEventException.class);
    assertThatThrownBy(() -> new EventSelection(bus, null).pattern("user.adedd"))
        .hasMessageContaining("Did you mean 'user.added'?");
  }

  @Test
  void emitterSeesAndRemovesOnlyTheListenersOfItsOwnEvents() {
    Consumer<Event<?>> listener = event -> {};
    new EventSelection(bus, users).listen("**", bus.entry(listener));

    assertThat(new EventSelection(bus, orders).listenerCount("**")).isZero();
    assertThat(new EventSelection(bus, orders).remove(listener)).isFalse();
    assertThat(new EventSelection(bus, null).remove(listener)).isTrue();
  }
}
