package dev.belfry.examples.plugins;

import dev.belfry.plugins.PluginException;
import dev.belfry.plugins.PluginHost;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;

/** Installs the plugins in a host that suits them, and then in one that does not. */
public final class PluginsExample {
  private PluginsExample() {}

  /** Runs the example. */
  public static void main(String[] args) {
    SaleEventsEmitter sales = SaleEventsEmitter.create();
    try (PluginHost host = PluginHost.builder("shop", "2.0.0").bus(sales.bus()).build()) {
      host.events()
          .on("plugin.*", event -> System.out.println(event.name() + " " + event.args().get(1)));
      host.discover();
      sales.emit().completed(List.of(new SaleEvents.Item("Bell", 4200)));
      System.out.println("Takings: " + host.component("takings", LongAdder.class));
    }

    try (PluginHost old = PluginHost.builder("shop", "1.9.0").build()) {
      old.install(new AuditDescriptor(), new MetricsDescriptor());
    } catch (PluginException e) {
      System.out.println(e.getMessage());
    }
  }
}
