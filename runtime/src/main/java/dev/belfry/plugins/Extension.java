package dev.belfry.plugins;

/**
 * What a {@code @Plugin} class implements. Each install makes a new instance. Both methods run with
 * the plugin's class loader as the thread's context loader.
 */
public interface Extension {
  /**
   * Starts the plugin. If it throws, what it did through its context is undone and {@link #stop} is
   * not called.
   */
  void start(PluginContext context) throws Exception;

  /**
   * Stops the plugin, which has by now heard the events that were queued for it. What it subscribed
   * or exported through its context is released afterwards.
   */
  default void stop() throws Exception {}
}
