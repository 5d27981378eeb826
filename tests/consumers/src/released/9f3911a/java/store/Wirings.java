package store;

import static store.Main.expect;

import dev.belfry.annotations.Events;
import dev.belfry.annotations.On;
import dev.belfry.annotations.Wiring;
import dev.belfry.events.Bus;
import dev.belfry.events.Event;
import dev.belfry.events.Subscription;
import dev.belfry.testing.EventRecorder;
import dev.belfry.testing.ManualExecutor;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;

final class Wirings {
  private Wirings() {}

  record Clerk(String name, List<String> heard) {
    @On(events = Sales.class, value = "sale.made")
    void made(String till, int cents) {
      heard.add(name + " " + 100 / cents);
    }

    @On(events = Sales.class, value = "sale.coupon")
    Optional<String> coupon(String till) {
      return Optional.of(name);
    }

    @On(events = Sales.class, value = "sale.refunded")
    void refunded(Event<SalesPayload.Refunded> event) {
      heard.add(name + " " + event.payload().refund().cents());
    }
  }

  @Wiring(exhaustive = Sales.class)
  record Staff(Clerk first, Clerk second) {}

  @Events(value = "tick", defaultMethods = true)
  interface Ticks extends IntConsumer {}

  static void run() {
    wired();
    recorded();
  }

  private static void wired() {
    List<String> heard = new ArrayList<>();
    SalesEmitter sales = SalesEmitter.create();
    Staff staff = new Staff(new Clerk("a", heard), new Clerk("b", heard));
    Subscription all = Wirings_StaffWiring.subscribe(staff, sales.bus());
    sales.emit().made("t", 4);
    sales.emit().refunded(new Sales.Refund("t", 7));
    expect(Optional.of("a"), sales.emit().coupon("t"));
    try {
      sales.emit().made("t", 0);
    } catch (ArithmeticException failure) {
      heard.add("failed");
    }
    sales.bus().off(staff.first());
    sales.emit().made("t", 2);
    all.close();
    sales.emit().made("t", 1);
    expect(List.of("a 25", "b 25", "a 7", "b 7", "failed", "b 50"), heard);
  }

  private static void recorded() {
    ManualExecutor executor = new ManualExecutor();
    try (Bus bus = Bus.builder().asynchronous().executor(executor).build();
        EventRecorder heard = EventRecorder.on(bus)) {
      Wirings_TicksEmitter.of(bus).emit().accept(3);
      executor.runAll();
      expect(new Wirings_TicksPayload.Accept(3), heard.await(Wirings_TicksPayload.Accept.class));
    }
  }
}
