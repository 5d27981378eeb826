package dev.belfry.plugins;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Checks a set of plugins against a host, and orders them so that each starts after all that it
 * needs.
 */
final class StartOrder {
  private final List<PluginDescriptor> wanted;
  private final List<Offer> present;
  private final Set<String> problems = new LinkedHashSet<>();
  private final Set<PluginDescriptor> ordered = new LinkedHashSet<>();

  private StartOrder(List<PluginDescriptor> wanted, List<Offer> present) {
    this.wanted = wanted;
    this.present = present;
  }

  /**
   * Returns the plugins in the order given, except where one needs a later one. Throws with every
   * problem.
   */
  static List<PluginDescriptor> of(Offer host, List<Offer> present, List<PluginDescriptor> wanted) {
    StartOrder order = new StartOrder(wanted, present);
    order.check(host);
    wanted.forEach(plugin -> order.visit(plugin, new ArrayList<>()));
    if (!order.problems.isEmpty()) {
      throw new PluginException(
          "Nothing was installed in " + host, List.copyOf(order.problems), null);
    }
    return List.copyOf(order.ordered);
  }

  private void check(Offer host) {
    List<Offer> all = new ArrayList<>(present);
    for (Offer offer : wanted.stream().flatMap(PluginDescriptor::offers).toList()) {
      all.stream()
          .filter(known -> known.kind().equals(offer.kind()) && known.name().equals(offer.name()))
          .findFirst()
          .ifPresent(
              known ->
                  problems.add(
                      offer + " has the name of " + known + ", and a host takes only one."));
      all.add(offer);
    }
    for (PluginDescriptor plugin : wanted) {
      new Requirement(host.name(), plugin.host)
          .complaint(plugin, List.of(host))
          .ifPresent(problems::add);
      plugin.requirements.forEach(
          requirement -> requirement.complaint(plugin, all).ifPresent(problems::add));
    }
  }

  private void visit(PluginDescriptor plugin, List<PluginDescriptor> path) {
    if (path.contains(plugin)) {
      Stream<PluginDescriptor> cycle =
          Stream.concat(path.stream().skip(path.indexOf(plugin)), Stream.of(plugin));
      problems.add(
          "These plugins need each other: "
              + cycle.map(PluginDescriptor::name).collect(Collectors.joining(" -> "))
              + ".");
    } else if (!ordered.contains(plugin)) {
      path.add(plugin);
      for (Requirement requirement : plugin.requirements) {
        if (present.stream().noneMatch(requirement::isMetBy)) {
          wanted.stream()
              .filter(other -> other.offers().anyMatch(requirement::isMetBy))
              .forEach(other -> visit(other, path));
        }
      }
      path.remove(plugin);
      ordered.add(plugin);
    }
  }
}
