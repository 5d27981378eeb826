package dev.belfry.support;

import org.jspecify.annotations.Nullable;

/** Passes failures on without losing any. */
public final class Throwables {
  private Throwables() {}

  /** Returns the first of two failures, with the second suppressed. */
  public static Throwable combine(@Nullable Throwable first, Throwable second) {
    if (first == null || first == second) {
      return second;
    }
    first.addSuppressed(second);
    if (first.getSuppressed().length == 0) {
      Log.EVENTS.error(
          "A further listener failed, and the first failure takes no suppressed ones.", second);
    }
    return first;
  }

  /** Throws {@code failure} as it is. The return type only lets a caller write {@code throw}. */
  // The cast is erased, so a checked exception that the event declares passes through unwrapped.
  @SuppressWarnings("unchecked")
  public static <X extends Throwable> RuntimeException rethrow(Throwable failure) throws X {
    throw (X) failure;
  }
}
