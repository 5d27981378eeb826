package dev.belfry.plugins;

import dev.belfry.events.Bus;
import dev.belfry.events.Emitter;
import dev.belfry.support.Require;
import dev.belfry.support.Wording;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Starts and stops versioned plugins. There is no global state, so a JVM can have many hosts.
 *
 * <pre>{@code
 * PluginHost host = PluginHost.builder("shop", "2.0.0").bus(bus).build();
 * host.install(new AuditDescriptor(), new MetricsDescriptor());   // or host.discover()
 * host.requires("order", "audit:>=1.0.0");
 * }</pre>
 *
 * <p>A requirement is a name, or {@code name:range}. It is met by a plugin, an exported component,
 * or an event schema on the bus. One with no version meets only a requirement with no range.
 */
public final class PluginHost implements AutoCloseable {
  private final Bus bus;
  private final boolean ownsBus;
  private final Registry registry;
  private final PluginEvents events;

  /** Held while plugins start or stop, so that one change follows another. */
  private final ReentrantLock changing = new ReentrantLock();

  private boolean closed;

  private PluginHost(Offer identity, @Nullable Bus given) {
    ownsBus = given == null;
    bus = given != null ? given : Bus.builder().name(identity.name()).build();
    registry = new Registry(identity, bus);
    events = new PluginEvents(bus);
  }

  /**
   * Returns a builder of a host with this name and version.
   *
   * @throws IllegalArgumentException if the name is malformed, or the version is not a SemVer
   *     version such as {@code 2.0.0}
   */
  public static Builder builder(String name, String version) {
    return new Builder(Offer.of("host", name, Require.text(version, "version")));
  }

  /** Returns the host's name. */
  public String name() {
    return registry.host.name();
  }

  /** Returns the host's version. */
  public Version version() {
    return registry.host.version().orElseThrow();
  }

  /** Returns the bus that the plugins share. */
  public Bus bus() {
    return bus;
  }

  /** Returns the host's lifecycle events, which are published on its bus. */
  public Emitter<PluginEvent> events() {
    return events.emitter;
  }

  /** Returns the plugins, in the order in which they started. */
  public List<PluginDescriptor> plugins() {
    return registry.plugins().stream().map(plugin -> plugin.descriptor).toList();
  }

  /**
   * Starts plugins, each after those that it requires. Blocks until all have started. If one fails,
   * those that this call started are stopped again.
   *
   * @throws PluginException if a requirement or a host range is not met, a name is taken, plugins
   *     require each other, or a plugin throws or omits an export that it declares
   * @throws IllegalStateException if the host is closed, or this is called from a plugin's {@code
   *     start} or {@code stop}
   */
  public void install(PluginDescriptor... plugins) {
    Stream.of(Require.present(plugins, "array of plugins"))
        .forEach(plugin -> Require.present(plugin, "plugin"));
    installAll(() -> List.of(plugins));
  }

  /**
   * Like {@link #discover(ClassLoader)}, with this thread's context class loader.
   *
   * @throws PluginException if a plugin cannot be loaded or installed, in which case none is
   *     installed
   * @throws IllegalStateException if the host is closed, or this is called from a plugin's {@code
   *     start} or {@code stop}
   */
  public void discover() {
    discover(
        Objects.requireNonNullElse(
            Thread.currentThread().getContextClassLoader(), ClassLoader.getSystemClassLoader()));
  }

  /**
   * {@linkplain #install Installs} the plugins that a class loader offers as services and that are
   * not installed yet. Blocks until all have started.
   *
   * @throws PluginException if a plugin cannot be loaded or installed, in which case none is
   *     installed
   * @throws IllegalStateException if the host is closed, or this is called from a plugin's {@code
   *     start} or {@code stop}
   */
  public void discover(ClassLoader loader) {
    Require.present(loader, "class loader");
    installAll(
        () -> {
          Set<Class<?>> known =
              plugins().stream().map(Object::getClass).collect(Collectors.toSet());
          try {
            return ServiceLoader.load(PluginDescriptor.class, loader).stream()
                .filter(provider -> !known.contains(provider.type()))
                .map(ServiceLoader.Provider::get)
                .sorted(Comparator.comparing(PluginDescriptor::name))
                .toList();
          } catch (ServiceConfigurationError | LinkageError e) {
            throw new PluginException(
                "Nothing was installed in " + this, List.of("A plugin cannot be loaded: " + e), e);
          }
        });
  }

  private void installAll(Supplier<List<PluginDescriptor>> plugins) {
    change(
        budget(),
        lifecycle -> {
          if (closed) {
            throw new IllegalStateException("The " + this + " is closed.");
          }
          lifecycle.install(plugins.get());
        });
  }

  /**
   * Stops a plugin, and releases all that it subscribed or exported. Blocks until it has heard its
   * queued events and its {@code stop} has returned. Events that are still queued after the bus's
   * {@link Bus.Builder#closeTimeout} are dropped and reported.
   *
   * @throws PluginException if other plugins need it, in which case it stays installed; or if it
   *     throws while stopping, in which case it is removed anyway
   * @throws IllegalArgumentException if no installed plugin has that name
   * @throws IllegalStateException if this is called from a plugin's {@code start} or {@code stop}
   */
  public void remove(String name) {
    Require.text(name, "plugin's name");
    change(
        budget(),
        lifecycle -> {
          Installed plugin = installed(name);
          List<String> dependents =
              registry.dependents(plugin).stream()
                  .map(other -> other.descriptor + " needs it. Remove that first.")
                  .toList();
          if (!dependents.isEmpty()) {
            throw new PluginException(
                "The " + plugin.descriptor + " was not removed", dependents, null);
          }
          lifecycle.stop(plugin);
          lifecycle.throwIfFailed("The " + plugin.descriptor + " was removed, but not cleanly");
        });
  }

  private Installed installed(String name) {
    return Optional.ofNullable(registry.plugin(name))
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "No plugin is called "
                        + Wording.quote(name)
                        + "."
                        + Wording.didYouMean(
                            name, plugins().stream().map(PluginDescriptor::name).toList())));
  }

  /**
   * Puts a plugin in the place of the installed one of its name. Blocks until the old one has
   * stopped and the new one has started. If that fails to start, the old one is started again.
   * Plugins that need it are stopped before it and started again after it.
   *
   * <pre>{@code
   * host.replace(new AuditDescriptor());
   * }</pre>
   *
   * <p>Each event is heard by the old plugin or by the new. A bridge or an outbox holds its events
   * for as long as this takes. Another thread's emit of an event that the old one listened to
   * waits, for the bus's {@link Bus.Builder#closeTimeout} at most; after that it counts as dropped.
   *
   * @throws PluginException if a requirement would not be met, in which case nothing is stopped; or
   *     if a plugin throws, in which case the message says which one is running
   * @throws IllegalArgumentException if no installed plugin has its name
   * @throws IllegalStateException if this is called from a plugin's {@code start} or {@code stop}
   */
  public void replace(PluginDescriptor plugin) {
    Require.present(plugin, "plugin");
    change(budget(), lifecycle -> lifecycle.replace(installed(plugin.name()), plugin));
  }

  /**
   * Checks requirements such as {@code "order"} or {@code "audit:>=1.0.0"}.
   *
   * @throws PluginException if any is not met; it lists all of those
   * @throws IllegalArgumentException if a requirement is malformed
   */
  public void requires(String... requirements) {
    List<String> problems =
        Stream.of(Require.present(requirements, "array of requirements"))
            .map(Requirement::parse)
            .flatMap(each -> each.complaint("The caller", offersFor(each)).stream())
            .toList();
    if (!problems.isEmpty()) {
      throw new PluginException("The " + this + " lacks what is required", problems, null);
    }
  }

  /**
   * Tells whether a requirement is met.
   *
   * @throws IllegalArgumentException if the requirement is malformed
   */
  public boolean has(String requirement) {
    Requirement parsed = Requirement.parse(requirement);
    return offersFor(parsed).stream().anyMatch(parsed::isMetBy);
  }

  private List<Offer> offersFor(Requirement requirement) {
    return registry.offers(requirement.name(), Set.of());
  }

  /**
   * Offers a component of the host's own to its plugins. An empty version stands for none.
   *
   * @throws IllegalArgumentException if the name or the version is malformed, or a component
   *     already has the name
   */
  public void export(String name, String version, Object component) {
    registry.export(null, Offer.of("component", name, version), component);
  }

  /**
   * Returns an exported component, given its name or {@code name:range}.
   *
   * @throws PluginException if there is no component of that name, version and type
   * @throws IllegalArgumentException if the requirement is malformed
   */
  public <T> T component(String requirement, Class<T> type) {
    return registry.component(null, Requirement.parse(requirement), type);
  }

  /**
   * {@linkplain #remove Removes} every plugin, the newest first, but each before those that it
   * needs. Blocks until the bus's queued events are delivered and the plugins have stopped. The
   * waits for events last at most one {@link Bus.Builder#closeTimeout} in total. The host's own bus
   * is closed too, while a bus that was passed in stays open.
   *
   * @throws PluginException if a plugin throws while stopping; all are removed anyway
   * @throws IllegalStateException if this is called from a plugin's {@code start} or {@code stop}
   */
  @Override
  public void close() {
    WaitBudget budget = budget();
    // For all at once: what one plugin, or the host, has yet to hear may cause events for another.
    if (!changing.isHeldByCurrentThread() && !registry.plugins().isEmpty()) {
      // Half the time, so that a stuck listener of the host's leaves the plugins some.
      budget.spend(limit -> new PluginBus(bus).awaitQueued(limit.dividedBy(2)));
    }
    try {
      change(
          budget,
          lifecycle -> {
            closed = true;
            lifecycle.stopAll(registry.plugins());
            lifecycle.throwIfFailed("The " + this + " was closed, but not cleanly");
          });
    } finally {
      if (ownsBus && !changing.isHeldByCurrentThread()) {
        budget.spend(bus::close);
      }
    }
  }

  private WaitBudget budget() {
    return new WaitBudget(new PluginBus(bus).closeTimeout());
  }

  /**
   * Makes a change, and then publishes its events, whose listeners are then free to make another.
   */
  private void change(WaitBudget budget, Consumer<Lifecycle> change) {
    if (changing.isHeldByCurrentThread()) {
      throw new IllegalStateException("A plugin cannot change its host while it starts or stops.");
    }
    Lifecycle lifecycle = new Lifecycle(registry, budget);
    changing.lock();
    try {
      change.accept(lifecycle);
    } finally {
      changing.unlock();
      lifecycle.news.forEach(news -> news.accept(events));
    }
  }

  @Override
  public String toString() {
    return registry.host.toString();
  }

  /** The settings of a host. */
  public static final class Builder {
    private final Offer identity;
    private @Nullable Bus bus;

    private Builder(Offer identity) {
      this.identity = identity;
    }

    /** Sets the bus that the plugins share. By default the host has one of its own. */
    public Builder bus(Bus bus) {
      this.bus = Require.present(bus, "bus");
      return this;
    }

    /**
     * Makes a host with no plugins.
     *
     * @throws IllegalStateException if the bus is a view that is closed
     */
    public PluginHost build() {
      return new PluginHost(identity, bus);
    }
  }
}
