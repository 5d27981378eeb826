package dev.belfry.plugins;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;

/**
 * One install or removal: starts and stops plugins, and notes what happened and what went wrong.
 */
final class Lifecycle {
  /** What is to be published once the change is over. */
  final List<Consumer<PluginEvents>> news = new ArrayList<>();

  private final WaitBudget budget;
  private final Registry registry;
  private final List<String> problems = new ArrayList<>();
  private final List<Throwable> causes = new ArrayList<>();

  Lifecycle(Registry registry, WaitBudget budget) {
    this.budget = budget;
    this.registry = registry;
  }

  /** Starts them all, or leaves the host as it was. */
  void install(List<PluginDescriptor> descriptors) {
    Deque<Installed> started = new ArrayDeque<>();
    for (PluginDescriptor descriptor : StartOrder.of(registry, descriptors)) {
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
      registry.noteSchemas(plugin);
      List<Offer> missing = registry.missingExports(plugin);
      if (!missing.isEmpty()) {
        throw new IllegalStateException(
            "It declares "
                + missing.stream().map(Offer::nameAndVersion).toList()
                + " in its exports, but did not export such a component or make an emitter of such a schema.");
      }
      PluginEvent.Started started =
          new PluginEvent.Started(
              registry.host.name(), plugin.descriptor.name(), plugin.descriptor.version());
      news.add(events -> events.publish(started));
      return true;
    } catch (Throwable failure) {
      failed(plugin, "start", failure);
      return false;
    }
  }

  void stop(Installed plugin) {
    release(plugin);
    PluginEvent.Stopped stopped =
        new PluginEvent.Stopped(registry.host.name(), plugin.descriptor.name());
    news.add(events -> events.publish(stopped));
  }

  private void release(Installed plugin) {
    try {
      plugin.stop(budget).forEach(failure -> failed(plugin, "stop", failure));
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
    PluginEvent.Failed failed =
        new PluginEvent.Failed(registry.host.name(), plugin.descriptor.name(), failure);
    Throwable kept = plugin.hasOwnLoader() ? FailureCopy.of(failure) : failure;
    news.add(events -> events.publish(failed, kept));
  }

  void throwIfFailed(String summary) {
    if (!causes.isEmpty()) {
      PluginException failure = new PluginException(summary, problems, causes.get(0));
      causes.stream().skip(1).forEach(failure::addSuppressed);
      throw failure;
    }
  }
}
