package dev.belfry.http.syntax;

import dev.belfry.support.Require;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads and edits an encoded query. The pairs that an edit does not touch keep their bytes. */
public final class QueryString {
  private QueryString() {}

  /** Returns the encoded pairs, in order. */
  public static List<String> pairs(@Nullable String query) {
    return query == null || query.isEmpty() ? List.of() : List.of(query.split("&+", 0));
  }

  /** Joins encoded pairs; none gives no query at all. */
  public static @Nullable String join(List<String> pairs) {
    return pairs.isEmpty() ? null : String.join("&", pairs);
  }

  /** Encodes one pair. */
  public static String pair(String name, String value) {
    return Percent.encode(Require.text(name, "parameter's name"))
        + "="
        + Percent.encode(Require.present(value, "parameter's value"));
  }

  /** Returns the decoded name of a pair. */
  public static String name(String pair) {
    int equals = pair.indexOf('=');
    return decode(equals < 0 ? pair : pair.substring(0, equals));
  }

  /** Returns the decoded value of a pair, which is empty if it has none. */
  public static String value(String pair) {
    int equals = pair.indexOf('=');
    return equals < 0 ? "" : decode(pair.substring(equals + 1));
  }

  /** Returns the values of each name, both in the order in which they first appear. */
  public static Map<String, List<String>> toMap(List<String> pairs) {
    Map<String, List<String>> map = new LinkedHashMap<>();
    for (String pair : pairs) {
      if (!pair.isEmpty()) {
        map.computeIfAbsent(name(pair), key -> new ArrayList<>()).add(value(pair));
      }
    }
    map.replaceAll((name, values) -> List.copyOf(values));
    return Collections.unmodifiableMap(map);
  }

  /** Returns the pairs with the values of one name replaced, in the place of the first. */
  public static List<String> with(List<String> pairs, String name, List<String> values) {
    List<String> changed =
        new ArrayList<>(pairs.stream().takeWhile(pair -> !name(pair).equals(name)).toList());
    List<String> rest = pairs.subList(changed.size(), pairs.size());
    values.forEach(value -> changed.add(pair(name, value)));
    rest.stream().filter(pair -> !name(pair).equals(name)).forEach(changed::add);
    return List.copyOf(changed);
  }

  private static String decode(String text) {
    return Percent.decode(text.replace('+', ' '));
  }
}
