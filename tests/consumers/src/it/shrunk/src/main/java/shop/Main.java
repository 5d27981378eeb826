package shop;

import dev.belfry.annotations.Events;
import dev.belfry.annotations.On;
import dev.belfry.events.Bus;
import java.util.ArrayList;
import java.util.List;

public class Main {
  @Events("order")
  interface Orders {
    void placed(String id, List<Integer> cents);
  }

  private final List<Object> heard = new ArrayList<>();

  @On(events = Orders.class, value = "order.placed")
  void placed(String id, List<Integer> cents) {
    heard.add(id);
  }

  static final class Counter extends Main {
    int count;

    @On
    void count(Main_OrdersPayload.Placed placed) {
      count++;
    }
  }

  /** With no rules it must be refused, and say why. */
  private static void register(boolean withRules) {
    Counter counter = new Counter();
    try (Bus bus = Bus.create()) {
      bus.register(counter);
      Main_OrdersEmitter.of(bus).emit().placed("A", List.of(1));
      if (!withRules || counter.count != 1 || bus.listenerCount("**") != 2) {
        throw new AssertionError(counter.count);
      }
    } catch (IllegalArgumentException refusal) {
      if (withRules || !refusal.getMessage().contains("belfry-events.pro")) {
        throw refusal;
      }
    }
  }

  public static void main(String[] args) {
    register(args.length == 0);
    Main main = new Main();
    try (Bus bus = Bus.builder().copies().history(9).build()) {
      MainListeners.subscribe(main, bus);
      bus.on("order.*", event -> main.heard.add(event.name() + event.args()));
      Main_OrdersEmitter.of(bus).emit().placed("A", List.of(1));
      bus.emitAsync("order.placed", "B", List.of(2)).join();
    }
    if (!main.heard.equals(List.of("A", "order.placed[A, [1]]", "B", "order.placed[B, [2]]"))) {
      throw new AssertionError(main.heard);
    }
    if (Bus.class.getName().endsWith(".Bus")) {
      throw new AssertionError("The build was not obfuscated.");
    }
  }
}
