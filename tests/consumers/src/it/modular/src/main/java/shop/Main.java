package shop;

import dev.belfry.annotations.Events;
import dev.belfry.annotations.On;
import dev.belfry.annotations.Plugin;
import dev.belfry.plugins.Extension;
import dev.belfry.plugins.PluginContext;
import dev.belfry.plugins.PluginHost;
import java.util.Set;
import java.util.stream.Collectors;

public final class Main {
  @Events("order")
  interface Orders {
    String quote(String id);
  }

  @Plugin(name = "audit", requires = "order")
  static final class Audit implements Extension {
    @Override
    public void start(PluginContext context) {
      context.bus().register(this);
    }

    @On(events = Orders.class, value = "order.quote")
    String quote(String id) {
      return id + "!";
    }
  }

  public static void main(String[] args) {
    Main_OrdersEmitter orders = Main_OrdersEmitter.create();
    try (PluginHost host = PluginHost.builder("shop", "1.0.0").bus(orders.bus()).build()) {
      host.discover();
      check("A!", orders.emitAsync().quote("A").join().get(0));
    }
    check(
        Set.of(
            "shop",
            "dev.belfry.runtime",
            "dev.belfry.events",
            "dev.belfry.http",
            "dev.belfry.plugins",
            "dev.belfry.annotations",
            "java.base"),
        ModuleLayer.boot().modules().stream().map(Module::getName).collect(Collectors.toSet()));
  }

  private static void check(Object expected, Object actual) {
    if (!expected.equals(actual)) {
      throw new AssertionError(actual);
    }
  }
}
