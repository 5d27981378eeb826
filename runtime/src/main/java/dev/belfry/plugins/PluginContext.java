package dev.belfry.plugins;

import dev.belfry.events.Bus;
import dev.belfry.events.Subscription;

/**
 * One plugin's hold on its host. All that is subscribed or exported through it ends when the plugin
 * stops.
 */
public final class PluginContext {
  private final Registry registry;
  private final Installed plugin;

  PluginContext(Registry registry, Installed plugin) {
    this.registry = registry;
    this.plugin = plugin;
  }

  /**
   * Returns the plugin's {@linkplain Bus#view view} of the host's bus. Pass it to an emitter's
   * {@code of(bus)}, and those listeners end with the plugin too.
   */
  public Bus bus() {
    return plugin.bus;
  }

  /** Returns the host's name. */
  public String hostName() {
    return registry.host.name();
  }

  /** Returns the host's version. */
  public Version hostVersion() {
    return registry.host.version().orElseThrow();
  }

  /**
   * Ends a subscription that was made elsewhere when the plugin stops, after its queued events, and
   * returns it.
   */
  public <S extends Subscription> S own(S subscription) {
    return plugin.scope.add(subscription);
  }

  /** Offers a component, with no version, to the host and to other plugins. */
  public void export(String name, Object component) {
    export(name, "", component);
  }

  /** Offers a component to the host and to other plugins. */
  public void export(String name, String version, Object component) {
    registry.export(plugin, Offer.of("component", name, version), component);
  }

  /**
   * Fetches a component, whose plugin then cannot be removed before this one.
   *
   * @param requirement its name, or {@code name:range}
   * @throws PluginException if there is none of that name, version and type
   */
  public <T> T component(String requirement, Class<T> type) {
    return registry.component(plugin, Requirement.parse(requirement), type);
  }
}
