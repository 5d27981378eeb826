package dev.belfry.plugins;

/**
 * What a {@code @Plugin} class implements. Each install makes a new instance. Both methods run with
 * the plugin's class loader as the thread's context loader.
 *
 * <pre>{@code
 * @Plugin(name = "audit", version = "1.0.0")
 * public final class Audit implements Extension {
 *   public void start(PluginContext context) {
 *     context.bus().on("**", event -> System.out.println(event));
 *   }
 * }
 * }</pre>
 */
public interface Extension {
  /**
   * Starts the plugin.
   *
   * @throws Exception if it cannot start. What it did through its context is then undone, {@link
   *     #stop} is not called, and the install fails with a {@link PluginException}.
   */
  void start(PluginContext context) throws Exception;

  /**
   * Stops the plugin, which has by now heard the events that were queued for it. What it subscribed
   * or exported through its context is released afterwards.
   *
   * @throws Exception if it cannot stop cleanly. It is removed anyway, and the host throws a {@link
   *     PluginException}.
   */
  default void stop() throws Exception {}
}
