package dev.belfry.events.names;

import dev.belfry.support.Require;
import dev.belfry.support.Wording;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads names and patterns that are written with a given set of separators. */
public final class NameSyntax {
  /** Segments joined by a dot, with a slash read as a dot. */
  public static final NameSyntax STANDARD = new NameSyntax("./");

  private static final int MAX_LENGTH = 1024;
  private static final int MAX_SEGMENTS = 64;

  private final String separators;

  /** So that many buses share one pattern. Patterns are immutable, which makes a race harmless. */
  private final @Nullable NamePattern[] recent = new NamePattern[32];

  private NameSyntax(String separators) {
    this.separators = separators;
  }

  /** Returns the syntax in which each character of {@code separators} ends a segment. */
  public static NameSyntax of(String separators) {
    Require.text(separators, "list of separators");
    for (int i = 0; i < separators.length(); i++) {
      char c = separators.charAt(i);
      if (isReserved(c) || Character.isSurrogate(c)) {
        throw new IllegalArgumentException(
            Wording.quote(String.valueOf(c)) + " cannot be a separator. Use a mark such as ':'.");
      }
    }
    return new NameSyntax(separators);
  }

  /** Returns this syntax widened so that it also reads names the way schemas declare them. */
  public NameSyntax andStandard() {
    return this == STANDARD ? this : new NameSyntax(separators + STANDARD.separators);
  }

  /** Joins segments with the first separator. */
  public String join(List<String> segments) {
    return String.join(separators.substring(0, 1), segments);
  }

  /** Returns the segments of one name. */
  public List<String> name(String text) {
    checkLength(text, "name");
    return segments(text, text, false);
  }

  /** Returns the segments of each name in a comma-separated list. */
  public List<List<String>> names(String text) {
    checkLength(text, "name");
    return alternatives(text, false);
  }

  /** Reads a pattern. */
  public NamePattern pattern(String text) {
    checkLength(text, "pattern");
    int at = text.hashCode() & (recent.length - 1);
    NamePattern known = recent[at];
    if (known == null || !known.toString().equals(text)) {
      known = new NamePattern(text, alternatives(text, true));
      recent[at] = known;
    }
    return known;
  }

  /** Says that a name or an alternative fits none of the declared names, and offers the nearest. */
  public String unknown(List<String> wrong, String schemas, Collection<String> declared) {
    return Wording.quote(join(wrong))
        + (NamePattern.isLiteral(wrong) ? " is not an event of " : " matches no event of ")
        + schemas
        + "."
        + Wording.didYouMean(candidate -> join(fillWildcards(wrong, name(candidate))), declared);
  }

  /** Lets each wildcard take the name's own segment, so that only the rest counts as a typo. */
  private static List<String> fillWildcards(List<String> pattern, List<String> name) {
    List<String> filled = new ArrayList<>();
    for (String segment : pattern) {
      int at = Math.min(filled.size(), name.size());
      int width = segment.equals("*") ? 1 : Math.max(0, name.size() - pattern.size() + 1);
      filled.addAll(
          NamePattern.isWildcard(segment)
              ? name.subList(at, Math.min(at + width, name.size()))
              : List.of(segment));
    }
    return filled;
  }

  private static void checkLength(String text, String what) {
    if (Require.text(text, what).length() > MAX_LENGTH) {
      throw new IllegalArgumentException(
          "The "
              + what
              + " has "
              + text.length()
              + " characters, and the limit is "
              + MAX_LENGTH
              + ".");
    }
  }

  private List<List<String>> alternatives(String text, boolean pattern) {
    String[] parts = text.split(",", -1);
    Set<List<String>> alternatives = new LinkedHashSet<>();
    for (String part : parts) {
      if (part.isBlank()) {
        throw malformed(text, pattern, "a comma has nothing on one side");
      }
      alternatives.add(segments(parts.length > 1 ? part.strip() : part, text, pattern));
    }
    return List.copyOf(alternatives);
  }

  private List<String> segments(String part, String whole, boolean pattern) {
    List<String> segments = new ArrayList<>();
    int start = 0;
    for (int end = 0; end <= part.length(); end++) {
      if (end == part.length() || separators.indexOf(part.charAt(end)) >= 0) {
        String segment = part.substring(start, end);
        String fault = pattern && NamePattern.isWildcard(segment) ? null : fault(segment, pattern);
        if (fault != null) {
          throw malformed(whole, pattern, fault);
        }
        segments.add(segment);
        start = end + 1;
      }
    }
    if (segments.size() > MAX_SEGMENTS) {
      throw malformed(
          whole,
          pattern,
          "it has " + segments.size() + " segments, and the limit is " + MAX_SEGMENTS);
    }
    return List.copyOf(segments);
  }

  private static @Nullable String fault(String segment, boolean pattern) {
    if (segment.isEmpty()) {
      return "it has an empty segment. Remove the leading, trailing or doubled separator";
    }
    for (int i = 0; i < segment.length(); i++) {
      char c = segment.charAt(i);
      if (isReserved(c)) {
        return switch (c) {
          case '*' ->
              pattern
                  ? "'*' and '**' stand for whole segments, not for part of one"
                  : "only a pattern can hold '*'";
          case '>' ->
              "a segment cannot hold '>'" + (pattern ? ". Write '**' for everything below" : "");
          case ',' -> "a segment cannot hold a comma";
          default -> "a segment cannot hold white space or control characters";
        };
      }
    }
    return null;
  }

  private static boolean isReserved(char c) {
    return c == '*'
        || c == '>'
        || c == ','
        || Character.isSpaceChar(c)
        || Character.isISOControl(c);
  }

  private static IllegalArgumentException malformed(String text, boolean pattern, String fault) {
    return new IllegalArgumentException(
        Wording.quote(text)
            + " is not a valid "
            + (pattern ? "pattern" : "name")
            + ": "
            + fault
            + ".");
  }
}
