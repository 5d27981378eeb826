package dev.belfry.plugins;

import dev.belfry.events.Bus;
import dev.belfry.events.Subscription;

/**
 * A plugin's access to its host, given to {@link Extension#start}. Everything that is subscribed or
 * exported through it ends when the plugin stops.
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
   * Ties a subscription that was made elsewhere to this plugin, and returns it. It is closed when
   * the plugin stops, after its queued events are delivered, or at once if the plugin has already
   * stopped.
   */
  public <S extends Subscription> S own(S subscription) {
    return plugin.scope.add(subscription);
  }

  /**
   * Offers a component, with no version, to the host and to other plugins.
   *
   * @throws IllegalArgumentException if the name is malformed, or a component already has it
   * @throws IllegalStateException if the plugin has stopped
   */
  public void export(String name, Object component) {
    export(name, "", component);
  }

  /**
   * Offers a component to the host and to other plugins. An empty version stands for none.
   *
   * @throws IllegalArgumentException if the name or the version is malformed, or a component
   *     already has the name
   * @throws IllegalStateException if the plugin has stopped
   */
  public void export(String name, String version, Object component) {
    registry.export(plugin, Offer.of("component", name, version), component);
  }

  /**
   * Returns an exported component. The plugin that exported it then cannot be removed before this
   * one.
   *
   * @param requirement its name, or {@code name:range}
   * @throws PluginException if there is no component of that name, version and type
   * @throws IllegalArgumentException if the requirement is malformed
   * @throws IllegalStateException if the plugin has stopped
   */
  public <T> T component(String requirement, Class<T> type) {
    return registry.component(plugin, Requirement.parse(requirement), type);
  }
}
