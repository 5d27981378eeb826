package dev.belfry.http.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Work on the lines of a head, each a name and a value. */
public final class HeaderLines {
  /** What servers write as a content coding when they mean none, a charset among them. */
  private static final Pattern NO_CODING =
      Pattern.compile("|identity|none|binary|[78]bit|utf-?8|(us-)?ascii|iso-8859-\\d+");

  private HeaderLines() {}

  public static List<Map.Entry<String, String>> keeping(
      List<Map.Entry<String, String>> lines, Predicate<String> name) {
    return lines.stream().filter(line -> name.test(line.getKey())).toList();
  }

  /** Returns the members of a header that is a list, in lower case. */
  public static List<String> members(List<String> values) {
    List<String> members = new ArrayList<>();
    for (String value : values) {
      for (String member : value.split(",", 0)) {
        members.add(Ascii.lower(member.strip()));
      }
    }
    return members;
  }

  /** Returns the values under each name, in lower case. */
  public static Map<String, List<String>> byName(List<Map.Entry<String, String>> lines) {
    return lines.stream()
        .collect(
            Collectors.groupingBy(
                line -> Ascii.lower(line.getKey()),
                TreeMap::new,
                Collectors.mapping(Map.Entry::getValue, Collectors.toList())));
  }

  /**
   * Reads as UTF-8 each value that is valid as such, and that a transport has read byte by byte.
   * Returns null if that changes none.
   */
  public static @Nullable List<Map.Entry<String, String>> rereadAsUtf8(
      List<Map.Entry<String, String>> lines) {
    List<Map.Entry<String, String>> read = null;
    for (int i = 0; i < lines.size(); i++) {
      String text = Charsets.rereadAsUtf8(lines.get(i).getValue());
      if (text != null) {
        read = read != null ? read : new ArrayList<>(lines);
        read.set(i, Map.entry(lines.get(i).getKey(), text));
      }
    }
    return read;
  }

  /** Returns the content codings that are named, in the order in which they were applied. */
  public static List<String> codings(List<Map.Entry<String, String>> lines) {
    List<String> codings = new ArrayList<>();
    for (Map.Entry<String, String> line : lines) {
      if (line.getKey().equalsIgnoreCase("Content-Encoding")) {
        members(List.of(line.getValue())).stream()
            .filter(coding -> !NO_CODING.matcher(coding).matches())
            .forEach(codings::add);
      }
    }
    return codings;
  }
}
