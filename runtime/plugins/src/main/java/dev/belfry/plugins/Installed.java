package dev.belfry.plugins;

import dev.belfry.events.Bus;
import dev.belfry.events.Scope;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** A plugin from the moment that it begins to start. */
final class Installed {
  static final Comparator<Installed> BY_START = Comparator.comparingLong(plugin -> plugin.number);

  final PluginDescriptor descriptor;
  final Bus bus;
  final Scope scope = Scope.create();

  /** The plugins that must outlive this one. Guarded by the registry. */
  final Set<Installed> needs = new HashSet<>();

  /** The plugins that it must outlive. Guarded by the registry. */
  final Set<Installed> dependents = new HashSet<>();

  /** The names of what it has exported. Guarded by the registry. */
  final List<String> components = new ArrayList<>();

  /** The schemas of which it is the provider. Guarded by the registry. */
  final Set<Offer> schemas = new LinkedHashSet<>();

  final PluginBus hosted;
  private final long number;
  private @Nullable Extension extension;
  private @Nullable ClassLoader loader;

  Installed(PluginDescriptor descriptor, Bus hostBus, long number) {
    this.number = number;
    this.descriptor = descriptor;
    this.bus = hostBus.view();
    this.hosted = new PluginBus(bus);
    hosted.belongsTo(descriptor.name());
    this.loader = descriptor.getClass().getClassLoader();
  }

  /** Needs the registry's lock. */
  void need(Installed other) {
    needs.add(other);
    other.dependents.add(this);
  }

  void start(Registry registry) throws Exception {
    // It may know a schema only by name, and must not lose it with a plugin that merely listens.
    for (Requirement requirement : descriptor.requirements) {
      hosted.hold(requirement.name(), schema -> requirement.isMetBy(Offer.of(schema)));
    }
    Extension starting = withItsLoader(descriptor::create);
    loader = starting.getClass().getClassLoader();
    withItsLoader(
        () -> {
          starting.start(new PluginContext(registry, this));
          return starting;
        });
    extension = starting;
  }

  /**
   * Lets its queued events through, stops it if it has started, and releases what it holds.
   *
   * @return what was thrown on the way, in order
   */
  List<Throwable> stop(WaitBudget budget, PluginBus.@Nullable Replacement replacement) {
    List<Throwable> thrown = new ArrayList<>();
    budget.spend(
        limit ->
            hosted.close(
                scope, limit, () -> budget.pause(() -> stopExtension(thrown)), replacement));
    if (loader != null && hasOwnLoader()) {
      hosted.forgetObjectsOf(loader);
    }
    try {
      scope.close();
    } catch (Throwable failure) {
      thrown.add(failure);
    }
    return thrown;
  }

  private void stopExtension(List<Throwable> thrown) {
    Extension stopping = extension;
    extension = null;
    try {
      if (stopping != null) {
        withItsLoader(
            () -> {
              stopping.stop();
              return stopping;
            });
      }
    } catch (Throwable failure) {
      thrown.add(failure);
    }
  }

  /** Tells whether its classes could be unloaded while the runtime's stay. */
  boolean hasOwnLoader() {
    for (ClassLoader ours = Installed.class.getClassLoader();
        ours != null;
        ours = ours.getParent()) {
      if (ours == loader) {
        return false;
      }
    }
    return loader != null;
  }

  private Extension withItsLoader(Callable<Extension> step) throws Exception {
    Thread thread = Thread.currentThread();
    ClassLoader before = thread.getContextClassLoader();
    thread.setContextClassLoader(loader);
    try {
      return step.call();
    } finally {
      thread.setContextClassLoader(before);
    }
  }

  /** Returns the schemas for which it has made an emitter. */
  List<Offer> attachedSchemas() {
    return hosted.attached().stream().map(Offer::of).toList();
  }

  /** Returns those that neither it listens to nor the host uses. */
  List<Offer> broughtSchemas() {
    return hosted.brought().stream().map(Offer::of).toList();
  }
}
