package dev.belfry.acceptance.wiring;

import dev.belfry.events.Bus;
import dev.belfry.events.ErrorPolicy;
import dev.belfry.events.Event;
import dev.belfry.events.ListenOptions;
import dev.belfry.events.Subscription;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.function.Consumer;

/**
 * A random run of emits and changes around a {@link Store}, in which listeners fail, stop, emit and
 * close each other. All that can be seen of it goes into a log. The same seed makes the same
 * choices for as long as the bus behaves the same.
 */
final class RandomRun {
  private final Random random;
  private final List<String> log = new ArrayList<>();
  private final List<Subscription> others = new ArrayList<>();
  private final Bus bus;
  private final SalesEmitter sales;
  private final boolean counts;
  private final boolean wired;
  private Store store;
  private Bus view;
  private Subscription all;
  private Event<?> lastEvent;
  private int depth;
  private int emits;

  /** A history keeps every event from the tuned path. */
  RandomRun(long seed, boolean wired, boolean tuned) {
    this.random = new Random(seed * 7919);
    this.wired = wired;
    Bus.Builder settings =
        Bus.builder()
            .history(tuned ? 0 : 1)
            .errorPolicy(List.of(ErrorPolicy.values()).get(random.nextInt(3)));
    counts = random.nextInt(3) == 0;
    if (counts) {
      settings.statistics();
    }
    if (random.nextInt(3) == 0) {
      settings.maxNesting(2);
    }
    bus = settings.build();
    sales = SalesEmitter.of(bus);
    bus.onError(
        failure ->
            log.add(
                "error "
                    + failure.eventName()
                    + " "
                    + name(failure.listener())
                    + " "
                    + failure.cause()));
    bus.onListenerRemoved(info -> log.add("removed " + name(info.listener())));
    if (random.nextBoolean()) {
      bus.onUnheard(event -> log.add("unheard " + event));
    }
    rewire();
  }

  private static String name(Object listener) {
    return listener.getClass().isHidden() ? "a lambda" : listener.toString();
  }

  private void rewire() {
    store = Store.of(this::hear);
    view = bus.view();
    all = wired ? StoreWiring.subscribe(store, view) : store.subscribeInTurn(view);
  }

  List<String> play() {
    for (int step = 0; step < 80; step++) {
      switch (random.nextInt(16)) {
        case 0 -> addOther();
        case 1 -> remove();
        case 2 -> {
          all.close();
          rewire();
        }
        default -> emit();
      }
      log.add(
          bus.listeners("sale.made").stream()
              .map(info -> name(info.listener()) + info.order())
              .toList()
              .toString());
    }
    log.add("dropped " + bus.droppedCount());
    if (counts) {
      bus.statistics()
          .forEach(
              (name, each) ->
                  log.add(name + " " + List.of(each.count(), each.failures(), each.dropped())));
    }
    return log;
  }

  private void addOther() {
    String name = "other" + others.size();
    ListenOptions options = ListenOptions.defaults().order(random.nextInt(5) - 2);
    Consumer<Event<?>> consumer =
        event -> {
          lastEvent = event;
          hear(name + " " + event);
        };
    Bus through = random.nextInt(4) == 0 ? view : bus;
    others.add(
        switch (random.nextInt(3)) {
          case 0 -> sales.on(options).made(number -> hear(name + " " + number));
          case 1 -> sales.on(options).priced(number -> hear(name + " " + number));
          default -> through.on("sale.*", options, consumer);
        });
  }

  private void remove() {
    switch (random.nextInt(8)) {
      case 0 -> log.add("off " + bus.off(store.ledger()));
      case 1 -> log.add("off " + bus.off(store.first()));
      case 2 -> sales.off("sale.made");
      case 3 -> {
        view.close();
        rewire();
      }
      default -> {
        if (!others.isEmpty()) {
          others.get(random.nextInt(others.size())).close();
        }
      }
    }
  }

  private void emit() {
    int number = ++emits;
    List<Callable<Object>> ways =
        List.of(
            () -> {
              sales.emit().made(number);
              return "made";
            },
            () -> {
              sales.emit().refunded(number);
              return "refunded";
            },
            () -> sales.emit().priced(number),
            () -> sales.emit().discounted(number),
            () -> sales.collect().priced(number),
            () -> bus.emit("sale.made", number));
    depth++;
    try {
      log.add("gave " + ways.get(random.nextInt(ways.size())).call());
    } catch (Exception | AssertionError thrown) {
      log.add("threw " + thrown + Arrays.toString(thrown.getSuppressed()));
    } finally {
      depth--;
    }
  }

  private String hear(String what) {
    log.add(what);
    switch (random.nextInt(60)) {
      case 0, 1 -> throw new IllegalStateException(what);
      case 2 -> throw new AssertionError(what);
      case 3 -> remove();
      case 4 -> addOther();
      case 5, 6, 7 -> Optional.ofNullable(lastEvent).ifPresent(Event::stop);
      case 8, 9, 10 -> {
        if (depth < 4) {
          emit();
        }
      }
      default -> {}
    }
    return random.nextInt(4) == 0 ? what : null;
  }
}
