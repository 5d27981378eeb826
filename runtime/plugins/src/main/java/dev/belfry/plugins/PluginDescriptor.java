package dev.belfry.plugins;

import dev.belfry.support.Require;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What a host knows of a plugin before it starts it. One is generated for each {@code @Plugin}
 * class, and the arguments of the constructor are those of the annotation.
 */
public abstract class PluginDescriptor {
  final Offer offer;
  final Optional<VersionRange> host;
  final List<Requirement> requirements;
  final List<Offer> exports;

  /**
   * Checks and keeps a plugin's declaration. An empty version or host range stands for none.
   *
   * @throws IllegalArgumentException if a name, version or range is malformed, or the plugin
   *     requires itself or one of its own exports
   */
  protected PluginDescriptor(
      String name, String version, String host, List<String> requires, List<String> exports) {
    this.offer = Offer.of("plugin", name, version);
    this.host =
        Require.present(host, "host range").isEmpty()
            ? Optional.empty()
            : Optional.of(VersionRange.parse(host));
    this.requirements = requires.stream().map(Requirement::parse).toList();
    this.exports = exports.stream().map(Offer::parseComponent).toList();
    for (Requirement requirement : requirements) {
      if (offers().anyMatch(own -> own.name().equals(requirement.name()))) {
        throw new IllegalArgumentException(
            "Plugin '"
                + name
                + "' requires '"
                + requirement
                + "', which is itself or its own export. Remove that from requires, or rename it.");
      }
    }
  }

  /**
   * Makes a new instance of the plugin.
   *
   * @throws Exception if the plugin's constructor throws, which fails the install
   */
  protected abstract Extension create() throws Exception;

  /** Returns the plugin's name. */
  public final String name() {
    return offer.name();
  }

  /** Returns the plugin's version, if it has one. */
  public final Optional<Version> version() {
    return offer.version();
  }

  final boolean requires(Offer offer) {
    return requirements.stream().anyMatch(requirement -> requirement.isMetBy(offer));
  }

  final boolean declares(Offer offer) {
    return exports.stream().anyMatch(offer::fulfils);
  }

  final Stream<Offer> offers() {
    return Stream.concat(Stream.of(offer), exports.stream());
  }

  @Override
  public final String toString() {
    return offer.toString();
  }
}
