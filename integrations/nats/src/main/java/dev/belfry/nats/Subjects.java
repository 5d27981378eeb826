package dev.belfry.nats;

import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What NATS allows in subjects and names. */
final class Subjects {
  static final String DEFAULT_PREFIX = "belfry";

  private static final String TOKEN = "[!-~&&[^.*>]]+";
  private static final int MAX_LENGTH = 1024;

  private Subjects() {}

  static String checkSubject(@Nullable String subject, String what) {
    if (subject == null
        || subject.length() > MAX_LENGTH
        || subject.startsWith("$")
        || !Stream.of(subject.split("\\.", -1)).allMatch(token -> token.matches(TOKEN))) {
      throw new IllegalArgumentException(
          "The "
              + what
              + " '"
              + subject
              + "' is no valid NATS subject. Use up to "
              + MAX_LENGTH
              + " characters of printable ASCII, in tokens joined by dots, with no space, * or >, and no $ at the start.");
    }
    return subject;
  }

  /** Returns the subjects that none of some filters, which may have wildcards, matches. */
  static List<String> notCovered(Collection<String> subjects, List<String> filters) {
    return subjects.stream()
        .filter(subject -> filters.stream().noneMatch(filter -> matches(filter, subject)))
        .toList();
  }

  private static boolean matches(String filter, String subject) {
    String[] wanted = filter.split("\\.", -1);
    String[] tokens = subject.split("\\.", -1);
    for (int i = 0; i < Math.min(wanted.length, tokens.length); i++) {
      if (wanted[i].equals(">")) {
        return true;
      }
      if (!wanted[i].equals("*") && !wanted[i].equals(tokens[i])) {
        return false;
      }
    }
    return wanted.length == tokens.length;
  }

  static String checkName(@Nullable String name, String what) {
    if (name == null || !name.matches(TOKEN) || name.contains("/") || name.contains("\\")) {
      throw new IllegalArgumentException(
          "The "
              + what
              + " '"
              + name
              + "' is not valid. Use printable ASCII with no space, dot, slash, * or >.");
    }
    return name;
  }
}
