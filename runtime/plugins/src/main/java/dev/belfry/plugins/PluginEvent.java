package dev.belfry.plugins;

import java.util.Optional;

/** What a host publishes through {@link PluginHost#events}, once the install or removal is over. */
public sealed interface PluginEvent {
  /**
   * {@code plugin.started}: a plugin has started.
   *
   * @param host the host's name
   * @param plugin the plugin's name
   * @param version its version, if it has one
   */
  record Started(String host, String plugin, Optional<Version> version) implements PluginEvent {}

  /**
   * {@code plugin.stopped}: a plugin has stopped, and what it held is released.
   *
   * @param host the host's name
   * @param plugin the plugin's name
   */
  record Stopped(String host, String plugin) implements PluginEvent {}

  /**
   * {@code plugin.failed}: a plugin threw when it was started or stopped.
   *
   * @param host the host's name
   * @param plugin the plugin's name
   * @param cause what it threw. If the plugin has a class loader of its own, a history keeps only a
   *     copy with the same text and stack trace, so that the loader can be collected.
   */
  record Failed(String host, String plugin, Throwable cause) implements PluginEvent {}
}
