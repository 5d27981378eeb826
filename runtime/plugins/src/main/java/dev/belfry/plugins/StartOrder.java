package dev.belfry.plugins;

import java.util.ArrayList;
import java.util.HashMap;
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
   *
   * @param leaving the plugins that will have stopped by then
   */
  static List<PluginDescriptor> of(
      Registry registry, List<PluginDescriptor> wanted, List<Installed> leaving) {
    Offer host = registry.host;
    StartOrder order = new StartOrder(wanted, registry.offersWithout(leaving));
    order.checkNames(
        registry.plugins().stream()
            .filter(plugin -> !leaving.contains(plugin))
            .map(plugin -> plugin.descriptor)
            .toList());
    order.checkRequirements(host);
    wanted.forEach(plugin -> order.visit(plugin, new ArrayList<>()));
    if (!order.problems.isEmpty()) {
      throw new PluginException(
          "Nothing was installed in " + host, List.copyOf(order.problems), null);
    }
    return List.copyOf(order.ordered);
  }

  private void checkNames(List<PluginDescriptor> installed) {
    Map<Offer, PluginDescriptor> owners = new HashMap<>();
    installed.forEach(plugin -> plugin.offers().forEach(offer -> owners.put(offer, plugin)));
    List<Offer> taken = new ArrayList<>(present);
    for (PluginDescriptor plugin : wanted) {
      for (Offer offer : plugin.offers().toList()) {
        taken.stream()
            .filter(known -> known.kind().equals(offer.kind()) && known.name().equals(offer.name()))
            .findFirst()
            .ifPresent(known -> problems.add(clash(offer, plugin, known, owners.get(known))));
        taken.add(offer);
        owners.putIfAbsent(offer, plugin);
      }
    }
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

  private void checkRequirements(Offer host) {
    List<Offer> all =
        Stream.concat(present.stream(), wanted.stream().flatMap(PluginDescriptor::offers)).toList();
    for (PluginDescriptor plugin : wanted) {
      new Requirement(host.name(), plugin.host)
          .complaint(plugin, List.of(host))
          .ifPresent(problems::add);
      plugin.requirements.forEach(
          requirement -> requirement.complaint(plugin, all).ifPresent(problems::add));
    }
  }

  /** A schema may be there only because a plugin listens, so its provider still comes first. */
  private boolean isAwaited(PluginDescriptor other, Requirement requirement) {
    List<Offer> meeting = present.stream().filter(requirement::isMetBy).toList();
    return meeting.isEmpty()
        ? other.offers().anyMatch(requirement::isMetBy)
        : meeting.stream()
            .allMatch(offer -> offer.kind().equals("schema") && other.declares(offer));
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
        wanted.stream()
            .filter(other -> isAwaited(other, requirement))
            .forEach(other -> visit(other, path));
      }
      path.remove(plugin);
      ordered.add(plugin);
    }
  }
}
