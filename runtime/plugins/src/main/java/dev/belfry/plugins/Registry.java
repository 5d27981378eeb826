package dev.belfry.plugins;

import dev.belfry.events.Bus;
import dev.belfry.support.Require;
import dev.belfry.support.Wording;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A host's plugins and components. No plugin's code runs under its lock, so any thread may ask. */
final class Registry {
  /** An exported component, whose owner is null if it is the host's own. */
  private record Export(Offer offer, Object component, @Nullable Installed owner) {}

  final Offer host;
  final Bus bus;
  private final List<Installed> plugins = new ArrayList<>();
  private final Map<String, Export> exports = new LinkedHashMap<>();

  Registry(Offer host, Bus bus) {
    this.host = host;
    this.bus = bus;
  }

  /** Returns the plugins in the order in which they started. */
  synchronized List<Installed> plugins() {
    return List.copyOf(plugins);
  }

  List<Offer> offers() {
    return offersWithout(List.of());
  }

  /** Returns what would be left if some plugins went, bar their schemas. */
  synchronized List<Offer> offersWithout(List<Installed> leaving) {
    return Stream.of(
            plugins.stream()
                .filter(plugin -> !leaving.contains(plugin))
                .map(plugin -> plugin.descriptor.offer),
            exports.values().stream()
                .filter(export -> export.owner == null || !leaving.contains(export.owner))
                .map(Export::offer),
            bus.schemas().stream().map(Offer::of))
        .flatMap(offers -> offers)
        .toList();
  }

  synchronized Installed add(PluginDescriptor descriptor) {
    Installed added = new Installed(descriptor, bus);
    for (Installed plugin : plugins) {
      if (offersOf(plugin).anyMatch(descriptor::requires)) {
        added.needs.add(plugin);
      }
    }
    plugins.add(added);
    return added;
  }

  private Stream<Offer> offersOf(Installed plugin) {
    Stream<Offer> exported =
        exports.values().stream().filter(export -> export.owner == plugin).map(Export::offer);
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
            .filter(schema -> plugins.stream().noneMatch(other -> other.schemas.contains(schema)));
    plugin.schemas.addAll(Stream.concat(declared, brought).toList());
  }

  /** Returns the exports that a plugin declared and has not made. */
  synchronized List<Offer> missingExports(Installed plugin) {
    List<Offer> made = offersOf(plugin).toList();
    return plugin.descriptor.exports.stream()
        .filter(declared -> made.stream().noneMatch(offer -> offer.fulfils(declared)))
        .toList();
  }

  synchronized List<Installed> dependents(Installed plugin) {
    return plugins.stream().filter(other -> other.needs.contains(plugin)).toList();
  }

  /** Returns a plugin and all that need it, however indirectly, in the order they started. */
  synchronized List<Installed> withDependents(Installed plugin) {
    List<Installed> found = new ArrayList<>(List.of(plugin));
    for (int i = 0; i < found.size(); i++) {
      dependents(found.get(i)).stream().filter(other -> !found.contains(other)).forEach(found::add);
    }
    return plugins.stream().filter(found::contains).toList();
  }

  /**
   * Returns the newest of some plugins that no other needs; if they all need each other, the
   * newest.
   */
  synchronized Optional<Installed> nextToStop(List<Installed> among) {
    List<Installed> newestFirst = new ArrayList<>(plugins);
    newestFirst.retainAll(among);
    Collections.reverse(newestFirst);
    return newestFirst.stream()
        .filter(plugin -> dependents(plugin).isEmpty())
        .findFirst()
        .or(() -> newestFirst.stream().findFirst());
  }

  synchronized void remove(Installed plugin) {
    plugins.remove(plugin);
    plugins.forEach(other -> other.needs.remove(plugin));
    exports.values().removeIf(export -> export.owner == plugin);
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
        wanter.needs.add(export.owner);
      }
      return type.cast(export.component);
    }
    throw new PluginException("A component cannot be fetched", List.of(problem), null);
  }

  private void checkRunning(@Nullable Installed plugin) {
    if (plugin != null && !plugins.contains(plugin)) {
      throw new IllegalStateException(
          "The " + plugin.descriptor + " has stopped, so its context can no longer be used.");
    }
  }

  private Object describe(@Nullable Installed plugin) {
    return plugin == null ? host : plugin.descriptor;
  }
}
