package dev.belfry.processor.events;

import dev.belfry.processor.Code;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Compares two sets of {@link WireTerms}, from each event down. A type's name only leads to its
 * members, so moving or renaming one is no change.
 */
final class WireChanges {
  /**
   * One difference.
   *
   * @param term the present term that has it
   * @param breaks whether one of the two versions could misread the other's messages
   */
  record Change(String term, String text, boolean breaks) {}

  private final List<Change> found = new ArrayList<>();
  private final Set<List<String>> compared = new HashSet<>();
  private final Map<String, String> before;
  private final Map<String, String> after;

  private WireChanges(Map<String, String> before, Map<String, String> after) {
    this.before = before;
    this.after = after;
  }

  static List<Change> between(Map<String, String> before, Map<String, String> after) {
    WireChanges changes = new WireChanges(before, after);
    Stream.concat(before.keySet().stream(), after.keySet().stream())
        .filter(term -> term.startsWith("event "))
        .distinct()
        .forEach(changes::compareEvent);
    return changes.found;
  }

  private void compareEvent(String event) {
    if (!after.containsKey(event)) {
      add(event, "was removed", true);
    } else if (!before.containsKey(event)) {
      add(event, "is new", false);
    } else {
      compareTerms(event, event);
    }
  }

  private void compareTerms(String was, String is) {
    if (!compared.add(List.of(was, is))) {
      return;
    }
    Map<String, String> old = members(before.getOrDefault(was, ""));
    Map<String, String> now = members(after.getOrDefault(is, ""));
    old.forEach(
        (name, shape) -> {
          String present = now.remove(name);
          if (present == null) {
            add(is, "has lost '" + name + "'", true);
          } else if (!isSame(shape, present)) {
            add(is, "has changed '" + name + "' from " + shape + " to " + present, true);
          }
        });
    now.forEach(
        (name, shape) -> {
          boolean optional = shape.startsWith("?");
          boolean isChoice = shape.isEmpty() || is.startsWith("sealed ");
          add(
              is,
              "has gained '"
                  + name
                  + "'"
                  + (optional
                      ? ""
                      : isChoice
                          ? ", which older receivers cannot read"
                          : ", which is neither @Nullable nor an Optional"),
              !optional);
        });
  }

  /** Tells whether two shapes agree, bar the differences inside a term, which are added to it. */
  private boolean isSame(String was, String is) {
    for (String prefix : List.of("?", "[]", "{")) {
      if (was.startsWith(prefix) != is.startsWith(prefix)) {
        return false;
      }
      if (was.startsWith(prefix)) {
        String[] old = was.substring(prefix.length()).split("}", prefix.equals("{") ? 2 : 1);
        String[] now = is.substring(prefix.length()).split("}", prefix.equals("{") ? 2 : 1);
        return old.length == now.length
            && IntStream.range(0, old.length).allMatch(i -> isSame(old[i], now[i]));
      }
    }
    for (String kind : List.of("record ", "enum ", "sealed ")) {
      if (before.containsKey(kind + was) != after.containsKey(kind + is)) {
        return false;
      }
      if (before.containsKey(kind + was)) {
        compareTerms(kind + was, kind + is);
        return true;
      }
    }
    return was.equals(is);
  }

  /** Returns the shape of each member, which is empty for an enum's constant. */
  private static Map<String, String> members(String signature) {
    Map<String, String> members = new LinkedHashMap<>();
    for (String member :
        signature.replace(" ", "").replaceAll("^\\(|\\)(->void)?$", "").split(",", 0)) {
      String[] nameAndShape = member.split(":", 2);
      if (!member.isEmpty()) {
        members.put(nameAndShape[0], nameAndShape.length == 2 ? nameAndShape[1] : "");
      }
    }
    return members;
  }

  private void add(String term, String change, boolean breaks) {
    String[] kindAndName = term.split(" ", 2);
    found.add(
        new Change(
            term,
            Code.capitalized(kindAndName[0]) + " '" + kindAndName[1] + "' " + change + ".",
            breaks));
  }
}
