package dev.belfry.micrometer;

import org.jspecify.annotations.Nullable;

/** Checks what users pass. */
final class Arguments {
  private Arguments() {}

  static <T> T present(@Nullable T value, String what) {
    if (value == null) {
      throw new IllegalArgumentException("The " + what + " is null.");
    }
    return value;
  }
}
