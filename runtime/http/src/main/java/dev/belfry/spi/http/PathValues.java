package dev.belfry.spi.http;

import dev.belfry.http.syntax.PathTemplate;
import org.jspecify.annotations.Nullable;

/** Encodes the values of path variables. */
public final class PathValues {
  private PathValues() {}

  /** Encodes a value as one segment. */
  public static String segment(String variable, @Nullable Object value) {
    return PathTemplate.encode(variable, value, false);
  }

  /** Encodes a value as segments, keeping its slashes. */
  public static String segments(String variable, @Nullable Object value) {
    return PathTemplate.encode(variable, value, true);
  }
}
