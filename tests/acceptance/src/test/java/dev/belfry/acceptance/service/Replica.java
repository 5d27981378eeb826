package dev.belfry.acceptance.service;

import dev.belfry.acceptance.Plugins;
import dev.belfry.acceptance.bridges.Backbone;
import dev.belfry.events.Bus;
import dev.belfry.events.EventDroppedException;
import dev.belfry.events.ListenOptions;
import dev.belfry.events.ListenerFailure;
import dev.belfry.jackson.JacksonCodec;
import dev.belfry.outbox.Outbox;
import dev.belfry.plugins.PluginDescriptor;
import dev.belfry.plugins.PluginHost;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import javax.sql.DataSource;

/** One process of a service. It has a listener that stays, one in a plugin and one in a view. */
final class Replica {
  private static final Duration LONG = Duration.ofMinutes(5);
  private static final Duration PAUSE = Duration.ofMillis(15);

  final OrdersEmitter orders;
  final Waiters waiters;

  /** Null in the service that only receives. */
  final Outbox outbox;

  private final String service;
  private final Ledger ledger;
  private final PluginHost host;
  private final PluginDescriptor plugin;
  private final Backbone.Link bridge;
  private final AtomicInteger newestPrice = new AtomicInteger();
  private Bus view;

  Replica(String service, Ledger ledger, Random random, Backbone backbone, DataSource database) {
    this.service = service;
    this.ledger = ledger;
    Bus.Builder settings =
        Bus.builder()
            .history(10_000)
            .closeTimeout(Duration.ofSeconds(30))
            .transactions(Transaction::afterCommit);
    Bus bus = (random.nextBoolean() ? settings.asynchronous() : settings).build();
    orders = OrdersEmitter.of(bus);
    waiters = new Waiters(bus, ledger);
    bus.onError(this::reported);
    // With no name, so that it hears every attempt that this replica makes.
    orders.on().priced(number -> newestPrice.accumulateAndGet(number, Math::max));
    listen(bus, named("audit"), "audit");
    ListenOptions inPlugin =
        random.nextBoolean() ? named("plugin").asynchronous().concurrency(3) : named("plugin");
    plugin = Plugins.of("shipping", context -> listen(context.bus(), inPlugin, "plugin"));
    host = PluginHost.builder(service, "1.0.0").bus(bus).build();
    host.install(plugin);
    toggleView();

    int concurrency = 1 + random.nextInt(3);
    bridge =
        backbone.open(
            plan ->
                (database == null ? plan : plan.send(orders))
                    .receive(orders, service)
                    .grace(LONG)
                    .concurrency(concurrency));
    outbox =
        database == null
            ? null
            : Outbox.builder(database)
                .codec(JacksonCodec.create())
                .share(orders)
                .threads(4)
                .pollInterval(PAUSE)
                .backoff(PAUSE, PAUSE)
                .grace(LONG)
                .build();
    if (outbox != null) {
      outbox.start();
    }
  }

  private static ListenOptions named(String role) {
    return ListenOptions.defaults().name(role);
  }

  private void listen(Bus through, ListenOptions options, String role) {
    OrdersEmitter.of(through).on("**", options, event -> ledger.hear(service, role, event));
  }

  private void reported(ListenerFailure failure) {
    if (failure.cause() instanceof EventDroppedException
        && failure.eventName().equals("note.noted")) {
      waiters.dropped();
    } else if (!(failure.cause() instanceof Ledger.Planned)) {
      ledger.fault("Reported in " + service + ": " + failure.cause());
    }
  }

  void toggleView() {
    if (view == null) {
      view = orders.bus().view();
      listen(view, named("view"), "view");
    } else {
      view.close();
      view = null;
    }
  }

  void togglePlugin() {
    if (host.plugins().isEmpty()) {
      host.install(plugin);
    } else {
      host.remove("shipping");
    }
  }

  /** Replaces the plugin by itself, or by one that fails to start. */
  void upgrade(boolean broken) {
    if (host.plugins().isEmpty()) {
      return;
    }
    try {
      host.replace(
          broken
              ? Plugins.of(
                  "shipping",
                  context -> {
                    throw new Ledger.Planned();
                  })
              : plugin);
    } catch (RuntimeException e) {
      if (!(broken && e.getCause() instanceof Ledger.Planned)) {
        throw e;
      }
    }
  }

  void makeWhole() {
    if (view == null) {
      toggleView();
    }
    if (host.plugins().isEmpty()) {
      togglePlugin();
    }
  }

  /**
   * Ends it, with its plugin before or after what delivers to that, and checks what it has kept.
   */
  void close(boolean pluginFirst) {
    if (pluginFirst) {
      host.close();
    }
    if (outbox != null) {
      outbox.close();
    }
    bridge.close();
    host.close();
    waiters.check();
    checkHistory();
    orders.bus().close();
  }

  private void checkHistory() {
    List<Integer> kept = orders.history("**").stream().map(Ledger::numberOf).toList();
    if (kept.stream().distinct().count() < kept.size()) {
      ledger.fault("Rule 4: the history of " + service + " has an event twice");
    }
    AtomicInteger sticky = new AtomicInteger();
    orders.once(ListenOptions.defaults().replay()).priced(sticky::set);
    if (sticky.get() != newestPrice.get()) {
      ledger.fault(
          "Rule 4: the sticky value of " + service + " is " + sticky + ", and not " + newestPrice);
    }
  }
}
