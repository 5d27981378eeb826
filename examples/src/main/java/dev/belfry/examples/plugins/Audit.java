package dev.belfry.examples.plugins;

import dev.belfry.annotations.Plugin;
import dev.belfry.plugins.Extension;
import dev.belfry.plugins.PluginContext;
import java.util.concurrent.atomic.LongAdder;

/** Adds each sale to the counter that {@link Metrics} exports. */
@Plugin(
    name = "audit",
    version = "1.0.1",
    host = "^2.0.0",
    requires = {"sale:^1", "metrics:^1.2"})
public final class Audit implements Extension {
  @Override
  public void start(PluginContext context) {
    LongAdder takings = context.component("takings", LongAdder.class);
    SaleEventsEmitter.of(context.bus())
        .on()
        .completed(items -> items.forEach(item -> takings.add(item.cents())));
  }
}
