package dev.belfry.plugins;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One install, replacement or removal: starts and stops plugins, and notes what happened and what
 * went wrong.
 */
final class Lifecycle {
  /** What is to be published once the change is over. */
  final List<Consumer<PluginEvents>> news = new ArrayList<>();

  private final WaitBudget budget;
  private final Registry registry;
  private final List<String> problems = new ArrayList<>();
  private final List<Throwable> causes = new ArrayList<>();
  private PluginBus.@Nullable Replacement replacement;

  Lifecycle(Registry registry, WaitBudget budget) {
    this.budget = budget;
    this.registry = registry;
  }

  /** Starts them all, or leaves the host as it was. */
  void install(List<PluginDescriptor> descriptors) {
    List<PluginDescriptor> ordered = StartOrder.of(registry, descriptors, Set.of());
    whileStarting(ordered, () -> startAll(ordered));
    throwIfFailed("Nothing was installed in " + registry.host);
  }

  /**
   * Puts a plugin in another's place, and starts those that need it again; or else the old ones.
   */
  void replace(Installed old, PluginDescriptor successor) {
    List<Installed> leaving = registry.withDependents(old);
    List<PluginDescriptor> before = leaving.stream().map(plugin -> plugin.descriptor).toList();
    List<PluginDescriptor> after =
        StartOrder.of(
            registry,
            leaving.stream().map(plugin -> plugin == old ? successor : plugin.descriptor).toList(),
            Set.copyOf(leaving));
    try (PluginBus.Replacement begun = new PluginBus.Replacement()) {
      replacement = begun;
      whileStarting(
          before,
          () -> {
            if (leaving.size() > 1) {
              List<PluginBus> views = leaving.stream().map(plugin -> plugin.hosted).toList();
              budget.spend(limit -> old.hosted.holdTogether(views, begun, limit.dividedBy(2)));
            }
            stopAll(leaving);
            String outcome =
                startAll(after)
                    ? "was replaced, but not cleanly"
                    : startAll(before)
                        ? "was not replaced, and is running again"
                        : "was not replaced, and could not be started again";
            throwIfFailed("The " + old.descriptor + " " + outcome);
          });
    }
  }

  private void whileStarting(List<PluginDescriptor> plugins, Runnable change) {
    new PluginBus(registry.bus)
        .whileStarting(plugins.stream().map(PluginDescriptor::name).toList(), change);
  }

  /** Tells whether they have all started. If not, those that did are stopped again. */
  private boolean startAll(List<PluginDescriptor> ordered) {
    Deque<Installed> started = new ArrayDeque<>();
    for (PluginDescriptor descriptor : ordered) {
      Installed plugin = registry.add(descriptor);
      if (!start(plugin)) {
        release(plugin);
        started.forEach(this::stop);
        return false;
      }
      started.push(plugin);
    }
    return true;
  }

  /** Stops the newest that no other needs, and so on. Of those that need each other, the newest. */
  void stopAll(List<Installed> plugins) {
    NavigableSet<Installed> left = new TreeSet<>(Installed.BY_START);
    left.addAll(plugins);
    NavigableSet<Installed> maybeFree = new TreeSet<>(left);
    while (!left.isEmpty()) {
      Installed next = maybeFree.pollLast();
      if (next == null || !registry.isNeeded(next)) {
        next = next != null ? next : left.last();
        left.remove(next);
        stop(next);
        registry.needsOf(next).stream().filter(left::contains).forEach(maybeFree::add);
      }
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
      plugin.stop(budget, replacement).forEach(failure -> failed(plugin, "stop", failure));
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
