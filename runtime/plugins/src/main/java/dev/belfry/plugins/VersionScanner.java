package dev.belfry.plugins;

import dev.belfry.support.Require;
import dev.belfry.support.Wording;
import java.util.ArrayList;
import java.util.List;

/** Reads the pieces that versions and ranges are made of, and reports where the text goes wrong. */
final class VersionScanner {
  private static final int MAX_VERSION_LENGTH = 256;

  private final String text;
  private final String what;
  private int at;

  VersionScanner(String text, String what) {
    this.text = Require.present(text, what);
    this.what = what;
  }

  int position() {
    return at;
  }

  boolean atEnd() {
    return at == text.length();
  }

  /** Moves past {@code expected} if it comes next. */
  boolean take(String expected) {
    boolean found = text.startsWith(expected, at);
    at += found ? expected.length() : 0;
    return found;
  }

  boolean isAt(String expected) {
    return text.startsWith(expected, at);
  }

  /** Moves past white space, and tells whether there was any. */
  boolean skipSpace() {
    int start = at;
    while (!atEnd() && Character.isWhitespace(text.charAt(at))) {
      at++;
    }
    return at > start;
  }

  long number() {
    int start = at;
    while (!atEnd() && isDigit(text.charAt(at))) {
      at++;
    }
    if (at == start) {
      throw expected("a number");
    }
    refuseLeadingZero(start);
    // The limit leaves room for the next number up, which ranges need.
    if (at - start > 18) {
      throw error(start, "the number has more than 18 digits");
    }
    return Long.parseLong(text, start, at, 10);
  }

  /** Reads what may follow the patch number of a version that began at {@code start}. */
  Version rest(int start, long major, long minor, long patch) {
    List<String> preRelease = take("-") ? identifiers(true) : List.of();
    List<String> build = take("+") ? identifiers(false) : List.of();
    if (at - start > MAX_VERSION_LENGTH) {
      throw error(
          start + MAX_VERSION_LENGTH,
          "a version has at most " + MAX_VERSION_LENGTH + " characters");
    }
    return new Version(major, minor, patch, preRelease, build);
  }

  private List<String> identifiers(boolean preRelease) {
    List<String> identifiers = new ArrayList<>();
    do {
      int start = at;
      while (!atEnd() && isIdentifierPart(text.charAt(at))) {
        at++;
      }
      if (at == start) {
        throw expected("letters, digits or hyphens");
      }
      String identifier = text.substring(start, at);
      if (preRelease && isNumeric(identifier)) {
        refuseLeadingZero(start);
      }
      identifiers.add(identifier);
    } while (take("."));
    return List.copyOf(identifiers);
  }

  private void refuseLeadingZero(int start) {
    if (at - start > 1 && text.charAt(start) == '0') {
      throw error(start, "a number cannot start with 0");
    }
  }

  IllegalArgumentException expected(String wanted) {
    String found = atEnd() ? "the end" : Wording.quote(text.substring(at, at + 1));
    return error(at, "expected " + wanted + " but found " + found);
  }

  IllegalArgumentException error(int index, String fault) {
    return new IllegalArgumentException(
        Wording.quote(text)
            + " is not a valid "
            + what
            + ": at position "
            + (index + 1)
            + ", "
            + fault
            + ".");
  }

  static boolean isNumeric(String identifier) {
    return identifier.chars().allMatch(VersionScanner::isDigit);
  }

  private static boolean isDigit(int c) {
    return c >= '0' && c <= '9';
  }

  private static boolean isIdentifierPart(char c) {
    return isDigit(c) || c == '-' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
  }
}
