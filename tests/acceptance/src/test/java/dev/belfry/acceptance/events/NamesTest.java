package dev.belfry.acceptance.events;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.annotations.Events;
import dev.belfry.codec.DataType;
import dev.belfry.events.Bus;
import dev.belfry.events.Schema;
import dev.belfry.events.Subscription;
import dev.belfry.events.UnknownEventException;
import dev.belfry.fixtures.Waiting;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Test;

class NamesTest {
  @Events("order")
  interface Rival {
    void other();

    void placed();
  }

  private final OrderEventsEmitter orders = OrderEventsEmitter.create();
  private final Bus bus = orders.bus();
  private final List<String> heard = new ArrayList<>();

  @Test
  void emitByNameReachesTypedListenersAndReturnsAnswers() {
    orders.on().itemAdded((id, quantity) -> heard.add(id + quantity));
    orders.on().quote(String::length);

    bus.emit("order/item/added", "a", 2);
    bus.emit("order.item.added", "b", (short) 3);

    assertThat(heard).containsExactly("a2", "b3");
    assertThat(bus.emit("order.quote", "abc")).containsExactly(3);
  }

  @Test
  void emitByNameChecksItsArguments() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> bus.emit("order.item.added", "a"))
        .withMessage(
            "Event 'order.item.added' takes 2 arguments (orderId, quantity) but was given 1.");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> bus.emit("order.item.added", "a", 2L))
        .withMessage(
            "Parameter 'quantity' of event 'order.item.added' takes int but was given java.lang.Long.");
    assertThatThrownBy(() -> bus.emit("order.item.added", "a", null))
        .hasMessageContaining("given null");
    assertThatThrownBy(() -> bus.emit("order.placed", 1)).hasMessageContaining("'id'");
  }

  @Test
  void severalNamesAreAllCheckedBeforeAnyIsEmitted() {
    bus.on("**", event -> heard.add(event.name()));

    assertThatIllegalArgumentException()
        .isThrownBy(() -> bus.emit("order.placed,order.item.added", "a"));
    bus.emit("order.placed, order.quote", "a");

    assertThat(heard).containsExactly("order.placed", "order.quote");
  }

  @Test
  void undeclaredNameIsRefusedWithTheNearest() {
    assertThat(
            List.<Runnable>of(
                () -> bus.emit("order.plcaed", "a"),
                () -> bus.on("order.plcaed", event -> {}),
                () -> bus.off("order.plcaed"),
                () -> bus.listeners("order.plcaed"),
                () -> orders.on("order.quote,order.plcaed", event -> {}),
                () -> orders.listenerCount("order.plcaed")))
        .allSatisfy(
            use ->
                assertThatExceptionOfType(UnknownEventException.class)
                    .isThrownBy(use::run)
                    .withMessage(
                        "'order.plcaed' is not an event of OrderEvents. Did you mean 'order.placed'?"));
  }

  @Test
  void wildcardThatMatchesNothingIsRefusedOnAnEmitter() {
    assertThatExceptionOfType(UnknownEventException.class)
        .isThrownBy(() -> orders.on("order.itme.*", event -> {}))
        .withMessageContaining("Did you mean 'order.item.");
  }

  @Test
  void wildcardOnABusCoversSchemasAttachedLater() {
    Bus bus = Bus.create();
    bus.on("order.*", event -> heard.add(event.name()));
    assertThatThrownBy(() -> bus.emit("order.placed", "a")).hasMessageContaining("no schema yet");

    OrderEventsEmitter.of(bus).emit().placed("a");

    assertThat(heard).containsExactly("order.placed");
  }

  @Test
  void busHasOneEmitterPerSchema() {
    Bus bus = Bus.create();
    Set<OrderEventsEmitter> emitters = ConcurrentHashMap.newKeySet();
    Waiting.together(4, thread -> emitters.add(OrderEventsEmitter.of(bus)));
    assertThat(emitters).containsExactly(OrderEventsEmitter.of(bus));
  }

  @Test
  void secondSchemaWithTheSameEventIsRefusedWhole() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> NamesTest_RivalEmitter.of(bus))
        .withMessageContainingAll("'order.placed'", "OrderEvents", "Rival");
    assertThatExceptionOfType(UnknownEventException.class)
        .isThrownBy(() -> bus.emit("order.other"));
  }

  @Test
  void lenientBusTakesAnyWellFormedName() {
    Bus bus = Bus.builder().lenient().build();
    bus.emit("any.thing", 0);
    Subscription subscription = bus.on("any.thing", event -> heard.add(event.toString()));
    bus.emit("any/thing", 1, null);
    subscription.close();
    bus.emit("any.thing", 2);

    assertThat(heard).containsExactly("any.thing[1, null]");
    assertThatIllegalArgumentException().isThrownBy(() -> bus.emit("any thing"));
  }

  @Test
  void schemaTakesOverANameThatWasUsedLeniently() {
    Bus bus = Bus.builder().lenient().build();
    bus.on("order.placed", event -> heard.add(event.payload().toString()));
    bus.emit("order.placed", 1);
    OrderEventsEmitter.of(bus);
    bus.emit("order.placed", "a");

    assertThat(heard).containsExactly("[1]", "Placed[id=a]");
  }

  @Test
  void otherSeparatorsReplaceDotAndSlash() {
    Bus bus = Bus.builder().lenient().separators(":|").build();
    OrderEventsEmitter orders = OrderEventsEmitter.of(bus);
    bus.on("*:*", event -> heard.add(event.name() + event.segments()));
    orders.on("order.placed", event -> heard.add("dotted"));

    bus.emit("host|example.com");
    bus.emit("one.segment");
    bus.emit("order:placed", "a");

    assertThat(heard)
        .containsExactly(
            "host:example.com[host, example.com]", "order.placed[order, placed]", "dotted");
    assertThatThrownBy(() -> Bus.builder().separators("*"))
        .hasMessageContaining("cannot be a separator");
  }

  @Test
  void nullIsRefusedByName() {
    Map<String, Runnable> uses =
        Map.of(
            "bus", () -> OrderEventsEmitter.of(null),
            "name", () -> bus.emit(null),
            "pattern", () -> bus.on(null, event -> {}),
            "listener", () -> orders.on().placed(null),
            "options", () -> orders.on(null).placed(id -> {}),
            "error policy", () -> Bus.builder().errorPolicy(null));
    uses.forEach(
        (what, use) ->
            assertThatIllegalArgumentException()
                .isThrownBy(use::run)
                .withMessage("The " + what + " is null."));
  }

  @Test
  void schemaDescribesItsEvents() {
    Schema schema = orders.schema();

    assertThat(schema.name()).isEqualTo("order");
    assertThat(schema.version()).hasValue("1.0.0");
    assertThat(schema.events())
        .extracting(Schema.Entry::name)
        .containsExactly(
            "order.placed",
            "order.item.added",
            "order.item.removed",
            "order.quote",
            "order.coupon");
    assertThat(schema.event("order.placed"))
        .hasValue(
            new Schema.Entry(
                "order.placed",
                "An order was accepted.",
                List.of(new Schema.Parameter("id", DataType.of(String.class))),
                false));
    assertThat(bus.schemas()).containsExactly(schema);
  }
}
