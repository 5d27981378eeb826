package dev.belfry.plugins;

import dev.belfry.support.Require;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A set of versions, in npm's grammar: {@code 1.2.3}, {@code ^1.2}, {@code ~1.2.3}, {@code >=1 <3},
 * {@code 1.x}, {@code 1.0 - 2.1}, and alternatives joined by {@code ||}.
 *
 * <pre>{@code
 * VersionRange.parse("^2.0.0").includes(Version.parse("2.1.0"));            // true
 * VersionRange.parse("^2.0.0").includes(Version.parse("2.1.0-SNAPSHOT"));   // false
 * }</pre>
 *
 * <p>A pre-release, which a Maven snapshot is, is included only if the range names a pre-release of
 * the same three numbers. Maven's {@code [1.0,2.0)} is not this grammar.
 */
public final class VersionRange {
  private final String text;
  private final List<List<Bound>> alternatives;

  private VersionRange(String text, List<List<Bound>> alternatives) {
    this.text = text;
    this.alternatives = alternatives;
  }

  /**
   * Reads a range of at most 1,024 characters. An empty one includes every release.
   *
   * @throws IllegalArgumentException if the text is malformed or too long; the message gives the
   *     position
   */
  public static VersionRange parse(String text) {
    return new VersionRange(text, RangeParser.parse(text));
  }

  /** Tells whether a version is in this range. */
  public boolean includes(Version version) {
    Require.present(version, "version");
    return alternatives.stream()
        .anyMatch(
            bounds ->
                bounds.stream().allMatch(bound -> bound.admits(version))
                    && (!version.isPreRelease()
                        || bounds.stream().anyMatch(bound -> bound.invites(version))));
  }

  /**
   * Returns a sentence that explains a miss which only the rule for pre-releases causes, or else
   * nothing.
   */
  String hint(Version version) {
    Version release =
        new Version(version.major(), version.minor(), version.patch(), List.of(), List.of());
    return !includes(version) && includes(release)
        ? " "
            + version
            + " is a pre-release, which only a range that names one includes, such as >="
            + version
            + "."
        : "";
  }

  /** Tells whether the other is a range that was written the same way. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof VersionRange that && text.equals(that.text);
  }

  @Override
  public int hashCode() {
    return text.hashCode();
  }

  /** Returns the range as it was written. */
  @Override
  public String toString() {
    return text;
  }
}
