package dev.belfry.http.values;

import java.util.List;
import java.util.Map;

/** A value that has been taken apart, down to texts. */
sealed interface Node {
  record Text(String text) implements Node {}

  record Items(List<Node> items) implements Node {}

  record Members(Map<String, Node> members) implements Node {}

  /** Adds its texts to a list, and tells whether it has no names, which that would lose. */
  default boolean flattenInto(List<String> texts) {
    return this instanceof Text one
        ? texts.add(one.text)
        : this instanceof Items many
            && many.items.stream().allMatch(item -> item.flattenInto(texts));
  }
}
