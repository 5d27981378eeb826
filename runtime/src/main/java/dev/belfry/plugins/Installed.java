package dev.belfry.plugins;

import dev.belfry.events.Bus;
import dev.belfry.events.Schema;
import dev.belfry.events.Scope;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A plugin from the moment that it begins to start. */
final class Installed {
  final PluginDescriptor descriptor;
  final Bus bus;
  final Scope scope = Scope.create();

  /** The plugins that must outlive this one. Guarded by the registry. */
  final Set<Installed> needs = new HashSet<>();

  /** The schemas that came to the bus while it started. */
  volatile List<Offer> schemas = List.of();

  private @Nullable Extension extension;

  Installed(PluginDescriptor descriptor, Bus hostBus) {
    this.descriptor = descriptor;
    this.bus = hostBus.view();
  }

  void start(Registry registry) throws Exception {
    List<Schema> before = bus.schemas();
    Extension starting = descriptor.create();
    starting.start(new PluginContext(registry, this));
    extension = starting;
    schemas =
        bus.schemas().stream().filter(schema -> !before.contains(schema)).map(Offer::of).toList();
  }

  /** Stops the plugin if it has started, and releases what it holds whatever happens. */
  void stop() throws Exception {
    try (bus;
        scope) {
      if (extension != null) {
        extension.stop();
      }
    } finally {
      extension = null;
    }
  }
}
