package dev.belfry.acceptance;

import dev.belfry.plugins.Extension;
import dev.belfry.plugins.PluginContext;
import dev.belfry.plugins.PluginDescriptor;
import java.util.List;
import java.util.function.Consumer;

/** Makes plugins out of lambdas, which {@code discover} does not find. */
public final class Plugins {
  private Plugins() {}

  public static PluginDescriptor of(String name, Consumer<PluginContext> start) {
    return of(name, start, () -> {});
  }

  public static PluginDescriptor of(String name, Consumer<PluginContext> start, Runnable stop) {
    return of(
        name,
        List.of(),
        List.of(),
        new Extension() {
          @Override
          public void start(PluginContext context) {
            start.accept(context);
          }

          @Override
          public void stop() {
            stop.run();
          }
        });
  }

  public static PluginDescriptor of(
      String name, List<String> requires, List<String> exports, Extension extension) {
    return new PluginDescriptor(name, "", "", requires, exports) {
      @Override
      protected Extension create() {
        return extension;
      }
    };
  }
}
