package dev.belfry.spi.http;

import dev.belfry.http.Resource;
import dev.belfry.http.Url;
import dev.belfry.http.syntax.PathTemplate;
import dev.belfry.support.Require;
import org.jspecify.annotations.Nullable;

/** Encodes the values of path variables. */
public final class PathValues {
  private PathValues() {}

  /** Encodes a value as one segment. */
  public static String segment(String variable, @Nullable Object value) {
    return PathTemplate.encode(variable, value, false);
  }

  /** Returns where a whole target leads. A path from the root replaces that of the base URL. */
  public static Url target(Resource resource, Url target) {
    boolean fromTheRoot =
        Require.present(target, "URL").scheme().isEmpty() && target.path().startsWith("/");
    return fromTheRoot
        ? resource.settings().baseUrl().map(base -> base.resolve(target.toString())).orElse(target)
        : target;
  }

  /** Encodes a value as segments, keeping its slashes. */
  public static String segments(String variable, @Nullable Object value) {
    return PathTemplate.encode(variable, value, true);
  }
}
