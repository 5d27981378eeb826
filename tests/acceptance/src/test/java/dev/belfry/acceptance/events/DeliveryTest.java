package dev.belfry.acceptance.events;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.acceptance.events.OrderEventsPayload.ItemAdded;
import dev.belfry.acceptance.events.OrderEventsPayload.Placed;
import dev.belfry.events.Bus;
import dev.belfry.events.Event;
import dev.belfry.events.ListenOptions;
import dev.belfry.events.Results;
import dev.belfry.events.Subscription;
import dev.belfry.fixtures.Waiting;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class DeliveryTest {
  private final OrderEventsEmitter orders = OrderEventsEmitter.create();
  private final List<String> heard = new ArrayList<>();

  @Test
  void listenersRunByOrderAndThenAsAddedWhateverTheirKind() {
    orders.on().placed(id -> heard.add("typed"));
    orders.bus().on("**", event -> heard.add("bus"));
    orders.on(ListenOptions.defaults().order(1)).placed(id -> heard.add("last"));
    orders.on(Placed.class, event -> heard.add("class"));
    orders.on("order.*", ListenOptions.defaults().order(-1), event -> heard.add("first"));
    orders.on().placed(id -> heard.add("typed again"));

    orders.emit().placed("a");

    assertThat(heard).containsExactly("first", "typed", "bus", "class", "typed again", "last");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 32, 33, 100})
  void eachOfManyListenersRunsOnceInTurn(int count) {
    List<Integer> turns = new ArrayList<>();
    IntStream.range(0, count).forEach(turn -> orders.on().placed(id -> turns.add(turn)));

    orders.emit().placedTwice("a");

    assertThat(turns).isEqualTo(IntStream.range(0, 2 * count).mapToObj(n -> n % count).toList());
  }

  @Test
  void listenerHearsOnceWhenSeveralAlternativesMatch() {
    orders.on("order.placed, order.*, **", event -> heard.add(event.name()));
    orders.emit().placed("a");
    assertThat(heard).containsExactly("order.placed");
  }

  @ParameterizedTest
  @EnumSource
  void emitInsideAListenerIsDeliveredDepthFirst(Route route) {
    OrderEventsEmitter orders = route.orders();
    orders.on().placed(id -> orders.emit().itemRemoved(id));
    orders.on().placed(id -> heard.add("outer"));
    orders.on().itemRemoved(id -> heard.add("inner"));

    orders.emit().placed("a");

    assertThat(heard).containsExactly("inner", "outer");
  }

  @ParameterizedTest
  @EnumSource
  void listenerAddedDuringAnEmitDoesNotHearIt(Route route) {
    OrderEventsEmitter orders = route.orders();
    orders.on().placed(id -> orders.on().placed(heard::add));

    orders.emit().placed("a");
    orders.emit().placed("b");

    assertThat(heard).containsExactly("b");
  }

  @ParameterizedTest
  @EnumSource
  void closedListenerIsSkippedInTheSameEmit(Route route) {
    OrderEventsEmitter orders = route.orders();
    Subscription later = orders.on().placed(heard::add);
    orders.on(ListenOptions.defaults().order(-1)).placed(id -> later.close());

    orders.emit().placedTwice("a");

    assertThat(heard).isEmpty();
    assertThat(later.isActive()).isFalse();
  }

  @ParameterizedTest
  @EnumSource
  void noListenerRunsUnderALock(Route route) {
    OrderEventsEmitter orders = route.orders();
    Runnable useBusFromAnotherThread =
        () -> Waiting.onNewThread(() -> orders.listenerCount("**")).join();
    orders.bus().onListenerAdded(info -> useBusFromAnotherThread.run());
    orders.bus().onListenerRemoved(info -> useBusFromAnotherThread.run());
    Subscription subscription =
        orders
            .on()
            .placed(
                id -> {
                  useBusFromAnotherThread.run();
                  heard.add(id);
                });

    orders.emit().placed("a");
    subscription.close();

    assertThat(heard).containsExactly("a");
  }

  @Test
  void stopKeepsLaterListenersFromThatEmitOnly() {
    orders.on(
        Placed.class,
        event -> {
          if (event.payload().id().equals("fraud")) {
            event.stop();
          }
        });
    orders.on().placed(heard::add);

    orders.emit().placed("fraud");
    orders.emit().placed("a");

    assertThat(heard).containsExactly("a");
  }

  @Test
  void onceFiresOnceWhenItsListenerEmitsAgain() {
    orders
        .once()
        .placed(
            id -> {
              heard.add(id);
              orders.emit().placed("again");
            });
    orders.once("order.item.*", event -> heard.add(event.name()));

    orders.emit().placed("a");
    orders.emit().itemAdded("a", 1);
    orders.emit().itemRemoved("a");

    assertThat(heard).containsExactly("a", "order.item.added");
    assertThat(orders.listenerCount("**")).isZero();
  }

  @Test
  void eventCarriesItsNameChannelAndArguments() {
    OrderEventsEmitter orders = OrderEventsEmitter.of(Bus.builder().name("shop").build());
    List<Event<ItemAdded>> events = new ArrayList<>();
    orders.on(ItemAdded.class, events::add);

    orders.emit().itemAdded(null, 2);

    Event<ItemAdded> event = events.get(0);
    assertThat(event.name()).isEqualTo("order.item.added");
    assertThat(event.segments()).containsExactly("order", "item", "added");
    assertThat(event.channel()).isEqualTo("shop");
    assertThat(event.payload()).isEqualTo(new ItemAdded(null, 2));
    assertThat(event.args()).containsExactly(null, 2);
  }

  @Test
  void eventsAreForwardedBySubscribingOneEmitterToAnother() {
    OrderEventsEmitter other = OrderEventsEmitter.create();
    Recorder recorder = new Recorder();
    other.subscribe(recorder);
    orders.subscribe(other.emit());
    orders.on().itemRemoved(id -> other.emit().placed(id + "!"));

    orders.emit().itemRemoved("a");

    assertThat(recorder.heard).containsExactly("removed", "placed a!");
    assertThat(orders.emit().quote("a")).isEqualTo(7);
  }

  @ParameterizedTest
  @EnumSource
  void emitRunsAllListenersAndReturnsTheFirstAnswer(Route route) {
    OrderEventsEmitter orders = route.orders();
    assertThat(orders.emit().quote("a")).isNull();
    for (Integer answer : Arrays.asList(null, 1, null, 2, 3, null)) {
      orders
          .on()
          .quote(
              id -> {
                heard.add(id);
                return answer;
              });
    }

    assertThat(orders.emit().quote("a")).isEqualTo(1);
    assertThat(heard).hasSize(6);
    Results<Integer> all = orders.collect().quote("a");
    assertThat(all).containsExactly(1, 2, 3);
    assertThat(all.first()).hasValue(1);
    assertThat(all.last()).hasValue(3);
  }

  @ParameterizedTest
  @EnumSource
  void emptyOptionalIsNoAnswer(Route route) {
    OrderEventsEmitter orders = route.orders();
    orders.on().coupon(id -> Optional.empty());
    assertThat(orders.emit().coupon("a")).isEmpty();
    assertThat(orders.collect().coupon("a").first()).isEmpty();

    orders.on().coupon(id -> Optional.of("x"));
    orders.on().coupon(id -> Optional.of("y"));
    assertThat(orders.emit().coupon("a")).hasValue("x");
    assertThat(orders.collect().coupon("a")).containsExactly("x", "y");
  }

  @Test
  void collectCarriesVoidEvents() {
    orders.on().placed(heard::add);
    assertThat(orders.collect().placed("a")).isEmpty();
    assertThat(heard).containsExactly("a");
  }
}
