package dev.belfry.acceptance.events;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.belfry.events.Bus;
import dev.belfry.events.Event;
import dev.belfry.events.ListenOptions;
import dev.belfry.events.ListenerInfo;
import dev.belfry.events.Subscription;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class ListenersTest {
  private final OrderEventsEmitter orders = OrderEventsEmitter.create();
  private final Bus bus = orders.bus();
  private final List<String> heard = new ArrayList<>();

  @Test
  void offRemovesWhatLiesWithinThePattern() {
    Recorder recorder = new Recorder();
    orders.subscribe(recorder);
    orders.on().itemAdded((id, quantity) -> heard.add("typed"));
    orders.on("order.item.*", event -> heard.add("same"));
    orders.on("**", event -> heard.add("wider"));

    orders.off("order.item.**");
    orders.emit().itemAdded("a", 1);
    orders.emit().placed("a");

    assertThat(heard).containsExactly("wider", "wider");
    assertThat(recorder.heard).containsExactly("placed a");
  }

  @Test
  void offOnAnEmitterLeavesTheListenersOfTheBus() {
    Subscription own = orders.on("**", event -> {});
    Subscription narrow = bus.on("order.*", event -> {});
    Subscription wide = bus.on("**", event -> {});

    orders.off();
    assertThat(List.of(own, narrow, wide))
        .extracting(Subscription::isActive)
        .containsExactly(false, true, true);
    bus.off("order.**");
    assertThat(List.of(narrow, wide))
        .extracting(Subscription::isActive)
        .containsExactly(false, true);
    bus.off();
    assertThat(bus.listenerCount("**")).isZero();
  }

  @Test
  void offByListenerRemovesEachOfItsSubscriptions() {
    Consumer<Event<?>> listener = event -> heard.add(event.name());
    Recorder recorder = new Recorder();
    bus.on("**", listener);
    orders.on("order.placed", listener);
    orders.subscribe(recorder);

    assertThat(bus.off(listener)).isTrue();
    assertThat(bus.off(listener)).isFalse();
    assertThat(orders.off(recorder)).isTrue();
    assertThat(orders.listenerCount("**")).isZero();
  }

  @Test
  void listenerCountCountsEachListenerOnce() {
    orders.on().placed(id -> {});
    orders.on("order.item.*", event -> {});
    bus.on("user.*", event -> {});

    assertThat(orders.listenerCount("**")).isEqualTo(2);
    assertThat(orders.listenerCount("order.item.added")).isEqualTo(1);
    assertThat(orders.listenerCount("order.quote")).isZero();
    assertThat(bus.listenerCount("**")).isEqualTo(3);
    assertThat(bus.listenerCount("*.placed")).isEqualTo(2);
  }

  @Test
  void listenersOfANameComeInCallOrder() {
    OrderEventsEmitter.PlacedListener typed = id -> {};
    Consumer<Event<?>> all = event -> {};
    orders.on().placed(typed);
    bus.once("**", ListenOptions.defaults().order(-5), all);

    assertThat(orders.listeners("order.placed"))
        .containsExactly(
            new ListenerInfo("**", all, -5, true),
            new ListenerInfo("order.placed", typed, 0, false))
        .isEqualTo(bus.listeners("order/placed"));
  }

  @Test
  void addingAndRemovingAreAnnouncedOnce() {
    bus.onListenerAdded(info -> heard.add("+" + info.pattern()));
    Subscription removals = bus.onListenerRemoved(info -> heard.add("-" + info.pattern()));

    Subscription subscription = orders.on("order.*", event -> {});
    subscription.close();
    subscription.close();
    orders.once().placed(id -> {});
    orders.emit().placed("a");
    removals.close();
    orders.on("**", event -> {}).close();

    assertThat(heard)
        .containsExactly("+order.*", "-order.*", "+order.placed", "-order.placed", "+**");
  }

  @Test
  void closedBusRefusesEmitsAndListeners() {
    Subscription subscription = orders.on().placed(heard::add);
    bus.close();
    bus.close();

    assertThat(subscription.isActive()).isFalse();
    assertThatIllegalStateException()
        .isThrownBy(() -> orders.emit().placed("a"))
        .withMessageContaining("closed");
    assertThatIllegalStateException().isThrownBy(() -> orders.emit().quote("a"));
    assertThatIllegalStateException().isThrownBy(() -> orders.on().placed(heard::add));
  }
}
