package dev.belfry.plugins;

import dev.belfry.events.Bus;
import dev.belfry.support.Multimap;
import dev.belfry.support.Require;
import dev.belfry.support.Wording;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A host's plugins and components. No plugin's code runs under its lock, so any thread may ask. */
final class Registry {
  /** An exported component, whose owner is null if it is the host's own. */
  private record Export(Offer offer, Object component, @Nullable Installed owner) {}

  final Offer host;
  final Bus bus;
  private final PluginBus hosted;

  /** By name, in the order in which they started. */
  private final Map<String, Installed> plugins = new LinkedHashMap<>();

  private final Map<String, Export> exports = new LinkedHashMap<>();

  /** The plugins that provide a schema, by its name. */
  private final Multimap<String, Installed> providers = new Multimap<>(new HashMap<>());

  private long started;

  Registry(Offer host, Bus bus) {
    this.host = host;
    this.bus = bus;
    this.hosted = new PluginBus(bus);
  }

  /** Returns the plugins in the order in which they started. */
  synchronized List<Installed> plugins() {
    return List.copyOf(plugins.values());
  }

  synchronized @Nullable Installed plugin(String name) {
    return plugins.get(name);
  }

  /**
   * Returns what has a name, and would be left if some plugins went. Their schemas count as left.
   */
  synchronized List<Offer> offers(String name, Set<Installed> leaving) {
    List<Offer> offers = new ArrayList<>();
    Installed plugin = plugins.get(name);
    if (plugin != null && !leaving.contains(plugin)) {
      offers.add(plugin.descriptor.offer);
    }
    Export export = exports.get(name);
    if (export != null && (export.owner == null || !leaving.contains(export.owner))) {
      offers.add(export.offer);
    }
    hosted.schemas(name).forEach(schema -> offers.add(Offer.of(schema)));
    return offers;
  }

  /** Returns the plugin that a plugin's or a component's offer belongs to, if any. */
  synchronized @Nullable Installed ownerOf(Offer offer) {
    Export export = exports.get(offer.name());
    return export != null && export.offer.equals(offer) ? export.owner : plugins.get(offer.name());
  }

  synchronized Installed add(PluginDescriptor descriptor) {
    Installed added = new Installed(descriptor, bus, started++);
    for (Requirement requirement : descriptor.requirements) {
      String name = requirement.name();
      Export export = exports.get(name);
      Stream.concat(
              Stream.of(plugins.get(name), export == null ? null : export.owner),
              providers.get(name).stream())
          .filter(Objects::nonNull)
          .filter(plugin -> offersOf(plugin, name).anyMatch(requirement::isMetBy))
          .forEach(added::need);
    }
    plugins.put(descriptor.name(), added);
    return added;
  }

  /** Returns a plugin's offers, though of its components only the one of a name. */
  private Stream<Offer> offersOf(Installed plugin, String name) {
    Stream<Offer> exported =
        Stream.ofNullable(exports.get(name))
            .filter(export -> export.owner == plugin)
            .map(Export::offer);
    return Stream.of(Stream.of(plugin.descriptor.offer), exported, plugin.schemas.stream())
        .flatMap(offers -> offers);
  }

  /**
   * Notes the schemas that a plugin provides, now that it has started: those that it declares, and
   * those that it is the first to bring without listening to them or requiring them.
   */
  synchronized void noteSchemas(Installed plugin) {
    PluginDescriptor descriptor = plugin.descriptor;
    Stream<Offer> declared = plugin.attachedSchemas().stream().filter(descriptor::declares);
    Stream<Offer> brought =
        plugin.broughtSchemas().stream()
            .filter(schema -> !descriptor.requires(schema))
            .filter(
                schema ->
                    providers.get(schema.name()).stream()
                        .noneMatch(other -> other.schemas.contains(schema)));
    plugin.schemas.addAll(Stream.concat(declared, brought).toList());
    plugin.schemas.forEach(schema -> providers.add(schema.name(), plugin));
  }

  /** Returns the exports that a plugin declared and has not made. */
  synchronized List<Offer> missingExports(Installed plugin) {
    return plugin.descriptor.exports.stream()
        .filter(
            declared ->
                offersOf(plugin, declared.name()).noneMatch(offer -> offer.fulfils(declared)))
        .toList();
  }

  /** Returns the plugins that need one, in the order they started. */
  synchronized List<Installed> dependents(Installed plugin) {
    return plugin.dependents.stream().sorted(Installed.BY_START).toList();
  }

  synchronized boolean isNeeded(Installed plugin) {
    return !plugin.dependents.isEmpty();
  }

  /** Returns a plugin and all that need it, however indirectly, in the order they started. */
  synchronized List<Installed> withDependents(Installed plugin) {
    Set<Installed> found = new TreeSet<>(Installed.BY_START);
    Deque<Installed> open = new ArrayDeque<>(List.of(plugin));
    while (!open.isEmpty()) {
      Installed next = open.pop();
      if (found.add(next)) {
        open.addAll(next.dependents);
      }
    }
    return List.copyOf(found);
  }

  /** Returns the plugins that one needed when it was removed. */
  synchronized List<Installed> needsOf(Installed plugin) {
    return List.copyOf(plugin.needs);
  }

  synchronized void remove(Installed plugin) {
    plugins.remove(plugin.descriptor.name());
    plugin.needs.forEach(other -> other.dependents.remove(plugin));
    plugin.dependents.forEach(other -> other.needs.remove(plugin));
    plugin.components.forEach(exports::remove);
    plugin.schemas.forEach(schema -> providers.remove(schema.name(), plugin));
  }

  synchronized void export(@Nullable Installed owner, Offer offer, Object component) {
    checkRunning(owner);
    Export taken =
        exports.putIfAbsent(
            offer.name(), new Export(offer, Require.present(component, "component"), owner));
    if (taken != null) {
      throw new IllegalArgumentException(
          describe(taken.owner)
              + " has already exported a component called '"
              + offer.name()
              + "'.");
    }
    if (owner != null) {
      owner.components.add(offer.name());
    }
  }

  synchronized <T> T component(@Nullable Installed wanter, Requirement requirement, Class<T> type) {
    checkRunning(wanter);
    Export export = exports.get(requirement.name());
    String problem;
    if (export == null) {
      problem =
          describe(wanter)
              + " requires the component "
              + requirement
              + ", but none has that name."
              + Wording.didYouMean(requirement.name(), exports.keySet());
    } else if (!requirement.isMetBy(export.offer)) {
      problem = requirement.complaint(describe(wanter), List.of(export.offer)).orElseThrow();
    } else if (!type.isInstance(export.component)) {
      problem =
          describe(wanter)
              + " requires a "
              + type.getName()
              + ", but "
              + export.offer
              + " is a "
              + export.component.getClass().getName()
              + ".";
    } else {
      if (wanter != null && export.owner != null && export.owner != wanter) {
        wanter.need(export.owner);
      }
      return type.cast(export.component);
    }
    throw new PluginException("A component cannot be fetched", List.of(problem), null);
  }

  private void checkRunning(@Nullable Installed plugin) {
    if (plugin != null && plugins.get(plugin.descriptor.name()) != plugin) {
      throw new IllegalStateException(
          "The " + plugin.descriptor + " has stopped, so its context can no longer be used.");
    }
  }

  private Object describe(@Nullable Installed plugin) {
    return plugin == null ? host : plugin.descriptor;
  }
}
