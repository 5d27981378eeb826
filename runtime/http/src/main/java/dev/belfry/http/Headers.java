package dev.belfry.http;

import dev.belfry.http.syntax.HeaderLines;
import dev.belfry.http.syntax.HeaderSyntax;
import dev.belfry.http.syntax.Secrets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The headers of a request or a response, in order. Immutable, and names ignore case. {@link
 * #toString} shows the values only of standard headers that cannot be secret.
 *
 * <pre>{@code
 * Headers headers = Headers.none().with("Accept", "text/csv");
 * headers.firstValue("accept");   // Optional[text/csv]
 * }</pre>
 */
public final class Headers {
  private static final Headers NONE = new Headers(List.of());

  private final List<Map.Entry<String, String>> lines;

  private Headers(List<Map.Entry<String, String>> lines) {
    this.lines = lines;
  }

  /** Returns an empty set of headers. */
  public static Headers none() {
    return NONE;
  }

  /** Takes headers as they were received, without the checks that {@link #with} makes. */
  public static Headers received(List<Map.Entry<String, String>> lines) {
    return new Headers(List.copyOf(lines));
  }

  /** Returns the first value of a header, if there is one. */
  public Optional<String> firstValue(String name) {
    for (Map.Entry<String, String> line : lines) {
      if (line.getKey().equalsIgnoreCase(name)) {
        return Optional.of(line.getValue());
      }
    }
    return Optional.empty();
  }

  /** Returns the value of each line with this name. */
  public List<String> allValues(String name) {
    return lines.stream()
        .filter(line -> line.getKey().equalsIgnoreCase(name))
        .map(Map.Entry::getValue)
        .toList();
  }

  /** Tells whether there is a header of this name. */
  public boolean has(String name) {
    return firstValue(name).isPresent();
  }

  /** Returns each name and value. */
  public List<Map.Entry<String, String>> lines() {
    return Collections.unmodifiableList(lines);
  }

  /**
   * Sets a header, in place of any of the same name.
   *
   * @throws IllegalArgumentException if the name or the value cannot be sent, or the header is one
   *     that the transport sets
   */
  public Headers with(String name, String value) {
    return without(name).plus(name, value);
  }

  /**
   * Adds a header, after any of the same name.
   *
   * @throws IllegalArgumentException if the name or the value cannot be sent, or the header is one
   *     that the transport sets
   */
  public Headers plus(String name, String value) {
    List<Map.Entry<String, String>> more = new ArrayList<>(lines.size() + 1);
    more.addAll(lines);
    more.add(Map.entry(HeaderSyntax.name(name), HeaderSyntax.value(name, value)));
    return new Headers(more);
  }

  /** Removes a header. */
  public Headers without(String name) {
    return has(name)
        ? new Headers(HeaderLines.keeping(lines, other -> !other.equalsIgnoreCase(name)))
        : this;
  }

  /** Adds those of {@code defaults} whose names these headers lack. */
  public Headers withDefaults(Headers defaults) {
    if (lines.isEmpty() || defaults.lines.isEmpty()) {
      return lines.isEmpty() ? defaults : this;
    }
    List<Map.Entry<String, String>> more = new ArrayList<>(lines);
    for (Map.Entry<String, String> line : defaults.lines) {
      if (!has(line.getKey())) {
        more.add(line);
      }
    }
    return new Headers(more);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Headers that
        && HeaderLines.byName(lines).equals(HeaderLines.byName(that.lines));
  }

  @Override
  public int hashCode() {
    return HeaderLines.byName(lines).hashCode();
  }

  @Override
  public String toString() {
    return lines.stream()
        .map(
            line ->
                line.getKey()
                    + ": "
                    + (Secrets.isHarmless(line.getKey()) ? line.getValue() : Secrets.HIDDEN))
        .collect(Collectors.joining(", ", "{", "}"));
  }
}
