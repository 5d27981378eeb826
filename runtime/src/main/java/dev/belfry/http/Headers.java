package dev.belfry.http;

import dev.belfry.http.syntax.Charsets;
import dev.belfry.http.syntax.HeaderSyntax;
import dev.belfry.http.syntax.Secrets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The headers of a request or a response, in order. Immutable, and names ignore case. {@link
 * #toString} shows the values only of standard headers that cannot be secret.
 */
public final class Headers {
  private static final Headers NONE = new Headers(List.of());

  private final List<Map.Entry<String, String>> lines;

  private Headers(List<Map.Entry<String, String>> lines) {
    this.lines = lines;
  }

  /** Returns no headers. */
  public static Headers none() {
    return NONE;
  }

  /** Takes headers as they were received, without the checks that {@link #with} makes. */
  public static Headers received(List<Map.Entry<String, String>> lines) {
    return new Headers(List.copyOf(lines));
  }

  /** Returns the first value of a header. */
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
   * @throws IllegalArgumentException if it cannot be sent
   */
  public Headers with(String name, String value) {
    return without(name).plus(name, value);
  }

  /** Adds a header, after any of the same name. */
  public Headers plus(String name, String value) {
    List<Map.Entry<String, String>> more = new ArrayList<>(lines.size() + 1);
    more.addAll(lines);
    more.add(Map.entry(HeaderSyntax.name(name), HeaderSyntax.value(name, value)));
    return new Headers(more);
  }

  /** Removes a header. */
  public Headers without(String name) {
    return has(name) ? keeping(other -> !other.equalsIgnoreCase(name)) : this;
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

  /** Adds a line as it was received, with no check. */
  Headers plusReceived(String name, String value) {
    List<Map.Entry<String, String>> more = new ArrayList<>(lines);
    more.add(Map.entry(name, value));
    return new Headers(more);
  }

  /**
   * Reads as UTF-8 each value that is valid as such, and that a transport has read byte by byte.
   */
  Headers withUtf8Values() {
    List<Map.Entry<String, String>> read = null;
    for (int i = 0; i < lines.size(); i++) {
      String text = Charsets.rereadAsUtf8(lines.get(i).getValue());
      if (text != null) {
        read = read != null ? read : new ArrayList<>(lines);
        read.set(i, Map.entry(lines.get(i).getKey(), text));
      }
    }
    return read == null ? this : new Headers(read);
  }

  Headers keeping(Predicate<String> name) {
    return new Headers(lines.stream().filter(line -> name.test(line.getKey())).toList());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Headers that && byName().equals(that.byName());
  }

  @Override
  public int hashCode() {
    return byName().hashCode();
  }

  /** Returns the values under each name, in lower case. */
  Map<String, List<String>> byName() {
    return lines.stream()
        .collect(
            Collectors.groupingBy(
                line -> line.getKey().toLowerCase(Locale.ROOT),
                TreeMap::new,
                Collectors.mapping(Map.Entry::getValue, Collectors.toList())));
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
