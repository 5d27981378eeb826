package dev.belfry.events.names;

import java.util.List;

/**
 * A parsed pattern: {@code *} is one segment, {@code **} is zero or more, and any alternative may
 * match. Every comparison takes time proportional to the product of the two lengths, at most.
 */
public final class NamePattern {
  static final String ONE = "*";
  static final String ANY = "**";

  /** Matches every name. */
  public static final NamePattern ALL = new NamePattern(ANY, List.of(List.of(ANY)));

  private final String text;
  private final List<List<String>> alternatives;

  NamePattern(String text, List<List<String>> alternatives) {
    this.text = text;
    this.alternatives = alternatives;
  }

  /** Returns the segments of each alternative. */
  public List<List<String>> alternatives() {
    return alternatives;
  }

  /** Tells whether an alternative has no wildcard, and so is a name. */
  public static boolean isLiteral(List<String> alternative) {
    return !alternative.contains(ONE) && !alternative.contains(ANY);
  }

  /** Tells whether it is one name and nothing more. */
  public boolean isName() {
    return alternatives.size() == 1 && isLiteral(alternatives.get(0));
  }

  static boolean isWildcard(String segment) {
    return segment.equals(ONE) || segment.equals(ANY);
  }

  /** Tells whether this pattern matches the name with these segments. */
  public boolean matches(List<String> name) {
    for (List<String> alternative : alternatives) {
      if (matches(alternative, name)) {
        return true;
      }
    }
    return false;
  }

  /** Tells whether one alternative matches a name, or spans another alternative. */
  public static boolean matches(List<String> alternative, List<String> name) {
    int at = 0;
    int heard = 0;
    // Only the latest ** ever needs to take one more segment, so there is one point to go back to.
    int afterAny = -1;
    int takenByAny = 0;
    while (heard < name.size()) {
      String wanted = at < alternative.size() ? alternative.get(at) : "";
      if (wanted.equals(ANY)) {
        afterAny = ++at;
        takenByAny = heard;
      } else if (wanted.equals(ONE)
          ? !name.get(heard).equals(ANY)
          : wanted.equals(name.get(heard))) {
        at++;
        heard++;
      } else if (afterAny >= 0) {
        at = afterAny;
        heard = ++takenByAny;
      } else {
        return false;
      }
    }
    while (at < alternative.size() && alternative.get(at).equals(ANY)) {
      at++;
    }
    return at == alternative.size();
  }

  /** Tells whether each alternative of {@code other} lies, segment by segment, within this one. */
  public boolean covers(NamePattern other) {
    return other.alternatives.stream().allMatch(this::matches);
  }

  /** Tells whether some name matches both patterns. */
  public boolean overlaps(NamePattern other) {
    return alternatives.stream()
        .anyMatch(mine -> other.alternatives.stream().anyMatch(theirs -> overlap(mine, theirs)));
  }

  private static boolean overlap(List<String> left, List<String> right) {
    // meet[i][j]: what follows the first i segments of left can match what follows j of right.
    boolean[][] meet = new boolean[left.size() + 2][right.size() + 2];
    for (int i = left.size(); i >= 0; i--) {
      for (int j = right.size(); j >= 0; j--) {
        String a = i < left.size() ? left.get(i) : "";
        String b = j < right.size() ? right.get(j) : "";
        if (a.equals(ANY) || b.equals(ANY)) {
          meet[i][j] = meet[i + 1][j] || meet[i][j + 1];
        } else if (a.isEmpty() || b.isEmpty()) {
          meet[i][j] = a.equals(b);
        } else {
          meet[i][j] = (a.equals(ONE) || b.equals(ONE) || a.equals(b)) && meet[i + 1][j + 1];
        }
      }
    }
    return meet[0][0];
  }

  /** Returns the pattern as it was written. */
  @Override
  public String toString() {
    return text;
  }
}
