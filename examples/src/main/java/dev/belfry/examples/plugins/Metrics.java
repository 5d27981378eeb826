package dev.belfry.examples.plugins;

import dev.belfry.annotations.Plugin;
import dev.belfry.plugins.Extension;
import dev.belfry.plugins.PluginContext;
import java.util.concurrent.atomic.LongAdder;

/** Exports a counter. */
@Plugin(name = "metrics", version = "1.4.0", exports = "takings:1.0.0")
public final class Metrics implements Extension {
  @Override
  public void start(PluginContext context) {
    context.export("takings", "1.0.0", new LongAdder());
  }
}
