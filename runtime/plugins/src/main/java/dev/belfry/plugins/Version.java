package dev.belfry.plugins;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A version as Semantic Versioning 2.0 defines it, such as {@code 2.1.0} or {@code 2.1.0-beta.3}.
 *
 * <pre>{@code
 * Version.parse("2.1.0-beta.3").compareTo(Version.parse("2.1.0"));   // negative
 * }</pre>
 *
 * <p>A pre-release sorts before its release, and {@code 1.0.0-SNAPSHOT} is a pre-release. Build
 * metadata ({@code +abc}) is printed, but ignored by both ordering and equality.
 */
public final class Version implements Comparable<Version> {
  private final long major;
  private final long minor;
  private final long patch;
  private final List<String> preRelease;
  private final List<String> build;

  Version(long major, long minor, long patch, List<String> preRelease, List<String> build) {
    this.major = major;
    this.minor = minor;
    this.patch = patch;
    this.preRelease = preRelease;
    this.build = build;
  }

  /**
   * Reads a version of at most 256 characters.
   *
   * @throws IllegalArgumentException if the text is malformed or too long; the message gives the
   *     position
   */
  public static Version parse(String text) {
    VersionScanner scanner = new VersionScanner(text, "version");
    long major = scanner.number();
    long minor = nextNumber(scanner);
    long patch = nextNumber(scanner);
    Version version = scanner.rest(0, major, minor, patch);
    if (!scanner.atEnd()) {
      throw scanner.expected("the end");
    }
    return version;
  }

  private static long nextNumber(VersionScanner scanner) {
    if (!scanner.take(".")) {
      throw scanner.expected("three numbers, as in 1.0.0,");
    }
    return scanner.number();
  }

  /** Returns the first number. */
  public long major() {
    return major;
  }

  /** Returns the second number. */
  public long minor() {
    return minor;
  }

  /** Returns the third number. */
  public long patch() {
    return patch;
  }

  /** Tells whether a hyphen and a tag follow the numbers. */
  public boolean isPreRelease() {
    return !preRelease.isEmpty();
  }

  @Override
  public int compareTo(Version other) {
    int order = compareNumbers(other);
    if (order != 0) {
      return order;
    }
    if (!isPreRelease() || !other.isPreRelease()) {
      return Boolean.compare(other.isPreRelease(), isPreRelease());
    }
    return Arrays.compare(
        preRelease.toArray(new String[0]),
        other.preRelease.toArray(new String[0]),
        Version::compareIdentifiers);
  }

  int compareNumbers(Version other) {
    return Arrays.compare(
        new long[] {major, minor, patch}, new long[] {other.major, other.minor, other.patch});
  }

  private static int compareIdentifiers(String left, String right) {
    boolean leftNumeric = VersionScanner.isNumeric(left);
    if (leftNumeric != VersionScanner.isNumeric(right)) {
      return leftNumeric ? -1 : 1;
    }
    // With no leading zeros, the longer number is the larger.
    if (leftNumeric && left.length() != right.length()) {
      return Integer.compare(left.length(), right.length());
    }
    return left.compareTo(right);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Version that && compareTo(that) == 0;
  }

  @Override
  public int hashCode() {
    return Objects.hash(major, minor, patch, preRelease);
  }

  @Override
  public String toString() {
    return major
        + "."
        + minor
        + "."
        + patch
        + (preRelease.isEmpty() ? "" : "-" + String.join(".", preRelease))
        + (build.isEmpty() ? "" : "+" + String.join(".", build));
  }
}
