package app;

import dev.belfry.annotations.Plugin;
import dev.belfry.plugins.Extension;
import dev.belfry.plugins.PluginContext;

@Plugin(name = "audit")
class Audit implements Extension {
  @Override
  public void start(PluginContext context) {
    System.out.println("Started audit");
  }
}
