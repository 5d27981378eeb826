package dev.belfry.processor.events;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A JSON object that keeps its order, and prints the same bytes each time. */
final class Json {
  private final Map<String, Object> members = new LinkedHashMap<>();

  static Json reference(String target) {
    return new Json().put("$ref", target);
  }

  static Json type(String type) {
    return new Json().put("type", type);
  }

  /** Sets a member to a text, a boolean, a list or an object. An empty text is left out. */
  Json put(String key, Object value) {
    if (!value.equals("")) {
      members.put(key, value);
    }
    return this;
  }

  List<String> keys() {
    return List.copyOf(members.keySet());
  }

  /**
   * Makes a key from a name, of the characters that AsyncAPI allows, that this object does not have
   * yet.
   */
  String freeKey(String name) {
    String key = name.replaceAll("[^A-Za-z0-9._-]", "_");
    while (members.containsKey(key)) {
      key += "_";
    }
    return key;
  }

  @Override
  public String toString() {
    return print(this, "");
  }

  private static String print(Object value, String indent) {
    String inner = indent + "  ";
    if (value instanceof Json object) {
      return block(
          "{",
          object.members.entrySet().stream()
              .map(member -> quote(member.getKey()) + ": " + print(member.getValue(), inner)),
          "}",
          indent);
    }
    if (value instanceof List<?> list) {
      return block("[", list.stream().map(item -> print(item, inner)), "]", indent);
    }
    return value instanceof String text ? quote(text) : value.toString();
  }

  private static String block(String open, Stream<String> items, String close, String indent) {
    String lines = items.map(item -> "\n" + indent + "  " + item).collect(Collectors.joining(","));
    return open + (lines.isEmpty() ? "" : lines + "\n" + indent) + close;
  }

  private static String quote(String text) {
    StringBuilder quoted = new StringBuilder("\"");
    text.chars()
        .forEach(
            c ->
                quoted.append(
                    c == '"' || c == '\\'
                        ? "\\" + (char) c
                        : c < ' ' ? String.format("\\u%04x", c) : (char) c));
    return quoted.append('"').toString();
  }
}
