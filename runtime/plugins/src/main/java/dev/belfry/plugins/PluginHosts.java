package dev.belfry.plugins;

import dev.belfry.support.Require;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Hosts of different versions, to choose from.
 *
 * <pre>{@code
 * PluginHosts.of(stable, beta).use("^2.0.0").install(new AuditDescriptor());
 * }</pre>
 */
public final class PluginHosts {
  private final List<PluginHost> highestFirst;

  private PluginHosts(List<PluginHost> highestFirst) {
    this.highestFirst = highestFirst;
  }

  /**
   * Groups hosts.
   *
   * @throws IllegalArgumentException if two have the same version
   */
  public static PluginHosts of(PluginHost... hosts) {
    Map<Version, PluginHost> byVersion = new TreeMap<>(Comparator.reverseOrder());
    for (PluginHost host : Require.present(hosts, "array of hosts")) {
      if (byVersion.put(Require.present(host, "host").version(), host) != null) {
        throw new IllegalArgumentException(
            "Two hosts have the version "
                + host.version()
                + ", so a range could not choose between them.");
      }
    }
    return new PluginHosts(List.copyOf(byVersion.values()));
  }

  /**
   * Returns the host with the highest version in a range, such as {@code ^2.0.0} or {@code
   * 2.1.0-beta}.
   *
   * @throws PluginException if no host's version is in the range
   * @throws IllegalArgumentException if the range is malformed
   */
  public PluginHost use(String range) {
    VersionRange wanted = VersionRange.parse(range);
    return highestFirst.stream()
        .filter(host -> wanted.includes(host.version()))
        .findFirst()
        .orElseThrow(
            () ->
                new PluginException(
                    "No host is in " + range,
                    highestFirst.stream()
                        .map(host -> "Found " + host + "." + wanted.hint(host.version()))
                        .toList(),
                    null));
  }
}
