package dev.belfry.checks;

import org.jspecify.annotations.Nullable;

/** Refuses bad arguments with an {@link IllegalArgumentException} that names them. */
public final class Require {
  private Require() {}

  /** Returns {@code value}, unless it is null. */
  public static <T> T present(@Nullable T value, String what) {
    if (value == null) {
      throw new IllegalArgumentException("The " + what + " is null.");
    }
    return value;
  }

  /** Returns {@code value}, unless it is null or only white space. */
  public static String text(@Nullable String value, String what) {
    String text = present(value, what);
    if (text.isBlank()) {
      throw new IllegalArgumentException("The " + what + " is empty.");
    }
    return text;
  }
}
