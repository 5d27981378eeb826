package dev.belfry.plugins;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * One install or removal: starts and stops plugins, and notes what happened and what went wrong.
 */
final class Lifecycle {
  final List<PluginEvent> events = new ArrayList<>();
  private final Registry registry;
  private final List<String> problems = new ArrayList<>();
  private final List<Throwable> causes = new ArrayList<>();

  Lifecycle(Registry registry) {
    this.registry = registry;
  }

  /** Starts them all, or leaves the host as it was. */
  void install(List<PluginDescriptor> descriptors) {
    Deque<Installed> started = new ArrayDeque<>();
    for (PluginDescriptor descriptor :
        StartOrder.of(registry.host, registry.offers(), descriptors)) {
      Installed plugin = registry.add(descriptor);
      if (!start(plugin)) {
        release(plugin);
        started.forEach(this::stop);
        throwIfFailed("Nothing was installed in " + registry.host);
      }
      started.push(plugin);
    }
  }

  private boolean start(Installed plugin) {
    try {
      plugin.start(registry);
      List<Offer> missing = registry.missingExports(plugin);
      if (!missing.isEmpty()) {
        throw new IllegalStateException(
            "It declares " + missing + " in its exports, but did not export that.");
      }
      return events.add(
          new PluginEvent.Started(
              registry.host.name(), plugin.descriptor.name(), plugin.descriptor.version()));
    } catch (Throwable failure) {
      failed(plugin, "start", failure);
      return false;
    }
  }

  void stop(Installed plugin) {
    release(plugin);
    events.add(new PluginEvent.Stopped(registry.host.name(), plugin.descriptor.name()));
  }

  private void release(Installed plugin) {
    try {
      plugin.stop();
    } catch (Throwable failure) {
      failed(plugin, "stop", failure);
    } finally {
      registry.remove(plugin);
    }
  }

  private void failed(Installed plugin, String verb, Throwable failure) {
    if (failure instanceof InterruptedException) {
      Thread.currentThread().interrupt();
    }
    problems.add(plugin.descriptor + " failed to " + verb + ": " + failure);
    causes.add(failure);
    events.add(new PluginEvent.Failed(registry.host.name(), plugin.descriptor.name(), failure));
  }

  void throwIfFailed(String summary) {
    if (!causes.isEmpty()) {
      PluginException failure = new PluginException(summary, problems, causes.get(0));
      causes.stream().skip(1).forEach(failure::addSuppressed);
      throw failure;
    }
  }
}
