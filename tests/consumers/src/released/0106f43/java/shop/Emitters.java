package shop;

import static shop.Main.expect;

import dev.belfry.annotations.On;
import dev.belfry.events.Bus;
import dev.belfry.events.ErrorPolicy;
import dev.belfry.events.Event;
import dev.belfry.events.ListenOptions;
import dev.belfry.events.Subscription;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

final class Emitters {
  private Emitters() {}

  static final class Mailer {
    final List<String> heard = new ArrayList<>();

    @On(events = Orders.class, value = "order.placed, order.changed", once = true, order = -1)
    void first(String id, int cents) {
      heard.add("first " + id);
    }

    @On(events = Orders.class, value = "order.placed")
    void placed(OrdersPayload.Placed placed) {
      heard.add("placed " + placed.id());
    }

    @On(events = Orders.class, value = "order.changed")
    void changed(Event<OrdersPayload> event) {
      heard.add(event.name());
    }
  }

  static void run() {
    try (Bus bus = Bus.builder().errorPolicy(ErrorPolicy.REPORT).build()) {
      OrdersEmitter orders = OrdersEmitter.of(bus);
      typed(orders);
      answers(orders);
      annotated(orders);
    }
  }

  private static void typed(OrdersEmitter orders) {
    List<Object> heard = new ArrayList<>();
    orders.bus().onError(failure -> heard.add(failure.eventName()));
    orders.on().placed((id, cents) -> heard.add(100 / cents));
    orders.on().placed((id, cents) -> heard.add(id));
    orders.emit().placed("a", 0);
    orders.emitAsync().placed("b", 4).join();
    orders.bus().emit("order.placed", "c", 5);
    expect(List.of("order.placed", "a", 25, "b", 20, "c"), heard);
    orders.off();

    List<String> items = new ArrayList<>(List.of("bell"));
    orders.withCopies(true).emit().stocked(items);
    items.clear();
    orders.once(ListenOptions.defaults().replay()).stocked(items::addAll);
    expect(List.of("bell"), items);
    expect(5, orders.schema().events().size());
  }

  private static void answers(OrdersEmitter orders) {
    orders.on().coupon(id -> Optional.empty());
    orders.on().coupon(id -> Optional.of("free " + id));
    orders.on().reserve(CompletableFuture::completedFuture);
    expect(Optional.of("free a"), orders.emit().coupon("a"));
    expect(List.of("free a"), orders.collect().coupon("a"));
    expect("rope", orders.emit().reserve("rope").join());
    expect(List.of("rope"), orders.emitAsync().reserve("rope").join());
  }

  private static void annotated(OrdersEmitter orders) {
    Mailer mailer = new Mailer();
    Subscription all = Emitters_MailerListeners.subscribe(mailer, orders.bus());
    orders.emit().placed("a", 1);
    orders.emit().changed("a", 2);
    all.close();
    orders.emit().placed("b", 1);
    expect(List.of("first a", "placed a", "order.changed"), mailer.heard);
  }
}
