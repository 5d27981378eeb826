package dev.belfry.acceptance.events;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.acceptance.events.OrderEventsPayload.Coupon;
import dev.belfry.acceptance.events.OrderEventsPayload.ItemAdded;
import dev.belfry.acceptance.events.OrderEventsPayload.ItemRemoved;
import dev.belfry.acceptance.events.OrderEventsPayload.Placed;
import dev.belfry.acceptance.events.OrderEventsPayload.Quote;
import dev.belfry.events.Bus;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What newer Java adds. This is compiled only by JDK 21 and later. */
class Java21Test {
  private final List<Object> heard = new ArrayList<>();

  @Test
  void switchOverPayloadsIsExhaustiveWithNoDefault() {
    OrderEventsEmitter orders = OrderEventsEmitter.create();
    orders.on(
        "**",
        event ->
            heard.add(
                switch (event.payload()) {
                  case Placed placed -> placed.id();
                  case ItemAdded added -> added.quantity();
                  case ItemRemoved removed -> removed.orderId();
                  case Quote quote -> quote.id();
                  case Coupon coupon -> coupon.id();
                }));

    orders.emit().placed("a");
    orders.emit().itemAdded("a", 2);

    assertThat(heard).containsExactly("a", 2);
  }

  @Test
  void eventsAreDeliveredInOrderOnVirtualThreads() {
    try (ExecutorService virtual = Executors.newVirtualThreadPerTaskExecutor();
        Bus bus = Bus.builder().executor(virtual).build()) {
      OrderEventsEmitter orders = OrderEventsEmitter.of(bus);
      orders
          .on()
          .itemAdded((id, number) -> heard.add(Thread.currentThread().isVirtual() ? number : -1));
      IntStream.range(0, 20_000).forEach(number -> orders.emitAsync().itemAdded("a", number));
    }

    assertThat(heard).isEqualTo(IntStream.range(0, 20_000).boxed().toList());
  }
}
