package dev.belfry.nats;

import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What NATS allows in subjects and names. */
final class Subjects {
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
