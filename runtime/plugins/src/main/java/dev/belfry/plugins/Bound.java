package dev.belfry.plugins;

import java.util.List;

/** One comparison, such as {@code >=1.2.0}: which sides of a version are in. */
record Bound(Version version, boolean below, boolean at, boolean above) {
  static Bound atLeast(Version version) {
    return new Bound(version, false, true, true);
  }

  /** Admits what is below a release and below all its pre-releases. */
  static Bound before(Version release) {
    return new Bound(
        new Version(release.major(), release.minor(), release.patch(), List.of("0"), List.of()),
        true,
        false,
        false);
  }

  boolean admits(Version candidate) {
    int order = candidate.compareTo(version);
    return order < 0 ? below : order == 0 ? at : above;
  }

  /** Tells whether this names a pre-release of the candidate's own numbers. */
  boolean invites(Version candidate) {
    return version.isPreRelease() && version.compareNumbers(candidate) == 0;
  }
}
