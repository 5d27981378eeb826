package dev.belfry.support;

import java.time.Duration;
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

  /** Throws the message, unless the condition holds. */
  public static void that(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }

  /** Returns {@code value}, unless it is null or only white space. */
  public static String text(@Nullable String value, String what) {
    String text = present(value, what);
    if (text.isBlank()) {
      throw new IllegalArgumentException("The " + what + " is empty.");
    }
    return text;
  }

  /** Returns {@code value}, unless it is less than 1. */
  public static int positive(int value, String what) {
    if (value < 1) {
      throw new IllegalArgumentException(
          "The " + what + " is " + value + ", and must be at least 1.");
    }
    return value;
  }

  /**
   * Returns {@code value}, unless it is null or negative; one too long to count in nanoseconds is
   * cut.
   */
  public static Duration notNegative(@Nullable Duration value, String what) {
    Duration duration = present(value, what);
    if (duration.isNegative()) {
      throw new IllegalArgumentException("The " + what + " is negative: " + duration + ".");
    }
    Duration century = Duration.ofDays(36_500);
    return duration.compareTo(century) > 0 ? century : duration;
  }

  /** Returns {@code value}, unless it is null, zero or negative. */
  public static Duration positive(@Nullable Duration value, String what) {
    Duration duration = notNegative(value, what);
    if (duration.isZero()) {
      throw new IllegalArgumentException(
          "The " + what + " is zero. For no real limit, give a long one.");
    }
    return duration;
  }
}
