package dev.belfry.acceptance.events;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.events.Bus;
import dev.belfry.events.ListenOptions;
import dev.belfry.events.Subscription;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/**
 * Holds random runs of subscribe, close and emit against a plain list, on the tuned path and, where
 * a history forces it, on the general one.
 */
class ModelTest {
  private static final List<String> NAMES = List.of("order.placed", "order.item.removed");
  private static final List<String> PATTERNS =
      List.of("order.placed", "order.item.removed", "order.**");

  private record Entry(int id, String pattern, int order, boolean once, Subscription subscription) {
    boolean hears(String name) {
      return pattern.equals(name) || pattern.equals("order.**");
    }
  }

  @Property(seed = "3", tries = 300)
  void busAgreesWithTheModel(@ForAll long seed) {
    for (Bus.Builder bus :
        List.of(
            Bus.builder(), Bus.builder().statistics().maxNesting(4), Bus.builder().history(1))) {
      play(new Random(seed), OrderEventsEmitter.of(bus.build()));
    }
  }

  private static void play(Random random, OrderEventsEmitter orders) {
    List<Entry> model = new ArrayList<>();
    List<Integer> heard = new ArrayList<>();
    boolean typedOnly = random.nextBoolean();

    for (int step = 0; step < 300; step++) {
      int choice = random.nextInt(10);
      if (choice < 5) {
        model.add(subscribe(orders, step, heard, random, typedOnly));
      } else if (choice < 7 && !model.isEmpty()) {
        model.remove(random.nextInt(model.size())).subscription.close();
      } else {
        String name = NAMES.get(random.nextInt(2));
        List<Entry> reached =
            model.stream()
                .filter(entry -> entry.hears(name))
                .sorted(Comparator.comparingInt(Entry::order))
                .toList();
        heard.clear();
        if (name.equals("order.placed")) {
          orders.emit().placed("a");
        } else {
          orders.bus().emit(name, "a");
        }
        assertThat(heard).isEqualTo(reached.stream().map(Entry::id).toList());
        model.removeIf(entry -> entry.once && entry.hears(name));
      }
      assertThat(orders.listenerCount("**")).isEqualTo(model.size());
    }
  }

  private static Entry subscribe(
      OrderEventsEmitter orders, int id, List<Integer> heard, Random random, boolean typedOnly) {
    int kind = random.nextInt(typedOnly ? 2 : 3);
    int order = random.nextInt(3) - 1;
    boolean once = !typedOnly && random.nextInt(4) == 0;
    ListenOptions options = ListenOptions.defaults().order(order);
    OrderEventsEmitter.On view = once ? orders.once(options) : orders.on(options);
    Subscription subscription =
        switch (kind) {
          case 0 -> view.placed(ignored -> heard.add(id));
          case 1 -> view.itemRemoved(ignored -> heard.add(id));
          default ->
              once
                  ? orders.once("order.**", options, event -> heard.add(id))
                  : orders.bus().on("order.**", options, event -> heard.add(id));
        };
    return new Entry(id, PATTERNS.get(kind), order, once, subscription);
  }
}
