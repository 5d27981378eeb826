package dev.belfry.plugins;

/** What a {@code @Plugin} class implements. Each install makes a new instance. */
public interface Extension {
  /**
   * Starts the plugin. If it throws, what it did through its context is undone and {@link #stop} is
   * not called.
   */
  void start(PluginContext context) throws Exception;

  /**
   * Stops the plugin. What it subscribed or exported through its context is released afterwards.
   */
  default void stop() throws Exception {}
}
