package shop;

import static shop.Main.expect;

import dev.belfry.annotations.Plugin;
import dev.belfry.plugins.Extension;
import dev.belfry.plugins.PluginContext;
import dev.belfry.plugins.PluginDescriptor;
import dev.belfry.plugins.PluginHost;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;

final class Plugins {
  private Plugins() {}

  @Plugin(
      name = "audit",
      version = "1.0.1",
      host = "^2.0.0",
      requires = {"order:^1", "total"})
  static final class Audit implements Extension {
    @Override
    public void start(PluginContext context) {
      LongAdder total = context.component("total:^1", LongAdder.class);
      OrdersEmitter.of(context.bus()).on().placed((id, cents) -> total.add(cents));
    }
  }

  @Plugin(name = "till", exports = "total:1.0.0")
  static final class Till implements Extension {
    @Override
    public void start(PluginContext context) {
      context.export("total", "1.0.0", new LongAdder());
    }
  }

  static void run() {
    OrdersEmitter orders = OrdersEmitter.create();
    try (PluginHost host = PluginHost.builder("shop", "2.0.0").bus(orders.bus()).build()) {
      host.discover();
      expect(
          List.of("till", "audit"), host.plugins().stream().map(PluginDescriptor::name).toList());
      orders.emit().placed("a", 42);
      host.remove("audit");
      orders.emit().placed("b", 1);
      expect(42L, host.component("total", LongAdder.class).sum());
    }
  }
}
