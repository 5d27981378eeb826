package dev.belfry.plugins;

import dev.belfry.support.Multimap;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Checks a set of plugins against a host, and orders them so that each starts after all that it
 * needs.
 */
final class StartOrder {
  private final Registry registry;
  private final Set<Installed> leaving;

  /** The offers of the wanted plugins, by name. */
  private final Multimap<String, Wanted> offering = new Multimap<>(new HashMap<>());

  private final Set<String> problems = new LinkedHashSet<>();
  private final Set<PluginDescriptor> ordered = new LinkedHashSet<>();

  private record Wanted(Offer offer, PluginDescriptor plugin) {}

  /** A plugin on the path of the search, and those that it needs and that are yet to be visited. */
  private record Step(PluginDescriptor plugin, Iterator<PluginDescriptor> needs) {}

  private StartOrder(Registry registry, Set<Installed> leaving) {
    this.registry = registry;
    this.leaving = leaving;
  }

  /**
   * Returns the plugins in the order given, except where one needs a later one. Throws with every
   * problem.
   *
   * @param leaving the plugins that will have stopped by then
   */
  static List<PluginDescriptor> of(
      Registry registry, List<PluginDescriptor> wanted, Set<Installed> leaving) {
    StartOrder order = new StartOrder(registry, leaving);
    wanted.forEach(order::add);
    wanted.forEach(order::checkRequirements);
    wanted.forEach(order::visit);
    if (!order.problems.isEmpty()) {
      throw new PluginException(
          "Nothing was installed in " + registry.host, List.copyOf(order.problems), null);
    }
    return List.copyOf(order.ordered);
  }

  private void add(PluginDescriptor plugin) {
    Map<String, Offer> own = new HashMap<>();
    for (Offer offer : plugin.offers().toList()) {
      Stream.concat(
              all(offer.name()).stream(),
              Stream.ofNullable(own.putIfAbsent(offer.kind() + " " + offer.name(), offer)))
          .filter(known -> known.kind().equals(offer.kind()))
          .findFirst()
          .ifPresent(known -> problems.add(clash(offer, plugin, known, ownerOf(known))));
    }
    plugin.offers().forEach(offer -> offering.add(offer.name(), new Wanted(offer, plugin)));
  }

  /** Returns the offers of a name: those that are present, and then those of the wanted plugins. */
  private List<Offer> all(String name) {
    return Stream.concat(
            registry.offers(name, leaving).stream(), offering.get(name).stream().map(Wanted::offer))
        .toList();
  }

  private @Nullable PluginDescriptor ownerOf(Offer offer) {
    if (registry.offers(offer.name(), leaving).contains(offer)) {
      Installed owner = registry.ownerOf(offer);
      return owner == null ? null : owner.descriptor;
    }
    return offering.get(offer.name()).stream()
        .filter(wanted -> wanted.offer.equals(offer))
        .map(Wanted::plugin)
        .findFirst()
        .orElse(null);
  }

  private static String clash(
      Offer offer, PluginDescriptor plugin, Offer known, @Nullable PluginDescriptor owner) {
    String clash = offer + " has the name of " + known + ", and a host takes only one.";
    if (owner == null || owner.getClass() == plugin.getClass()) {
      return clash;
    }
    boolean namesakes = owner.getClass().getName().equals(plugin.getClass().getName());
    return clash
        + " They are "
        + source(plugin, namesakes)
        + " and "
        + source(owner, namesakes)
        + ".";
  }

  private static String source(PluginDescriptor plugin, boolean withLoader) {
    Class<?> type = plugin.getClass();
    return type.getName() + (withLoader ? " from " + type.getClassLoader() : "");
  }

  private void checkRequirements(PluginDescriptor plugin) {
    new Requirement(registry.host.name(), plugin.host)
        .complaint(plugin, List.of(registry.host))
        .ifPresent(problems::add);
    for (Requirement requirement : plugin.requirements) {
      requirement.complaint(plugin, all(requirement.name())).ifPresent(problems::add);
    }
  }

  /** A schema may be there only because a plugin listens, so its provider still comes first. */
  private boolean isAwaited(Offer promised, Requirement requirement) {
    List<Offer> meeting =
        registry.offers(requirement.name(), leaving).stream().filter(requirement::isMetBy).toList();
    return meeting.isEmpty()
        ? requirement.isMetBy(promised)
        : meeting.stream()
            .allMatch(
                offer ->
                    offer.kind().equals("schema")
                        && !promised.kind().equals("plugin")
                        && offer.fulfils(promised));
  }

  /** Orders a plugin after all that it needs. The path is no call stack, which could overflow. */
  private void visit(PluginDescriptor start) {
    Deque<Step> path = new ArrayDeque<>();
    Set<PluginDescriptor> onPath = new LinkedHashSet<>();
    enter(start, path, onPath);
    while (!path.isEmpty()) {
      Step last = path.getLast();
      if (last.needs.hasNext()) {
        enter(last.needs.next(), path, onPath);
      } else {
        path.removeLast();
        onPath.remove(last.plugin);
        ordered.add(last.plugin);
      }
    }
  }

  private void enter(PluginDescriptor plugin, Deque<Step> path, Set<PluginDescriptor> onPath) {
    if (ordered.contains(plugin)) {
      return;
    }
    if (onPath.add(plugin)) {
      List<PluginDescriptor> needs = new ArrayList<>();
      for (Requirement requirement : plugin.requirements) {
        offering.get(requirement.name()).stream()
            .filter(other -> isAwaited(other.offer, requirement))
            .map(Wanted::plugin)
            .forEach(needs::add);
      }
      path.addLast(new Step(plugin, needs.iterator()));
    } else {
      problems.add(
          "These plugins need each other: "
              + Stream.concat(
                      onPath.stream().dropWhile(other -> !other.equals(plugin)), Stream.of(plugin))
                  .map(PluginDescriptor::name)
                  .collect(Collectors.joining(" -> "))
              + ".");
    }
  }
}
