package dev.belfry.events;

/** Facts about the library itself. */
public final class Belfry {
  private Belfry() {}

  /** Returns the version of the runtime, such as {@code 0.1.0}. */
  public static String version() {
    return "0.1.0-SNAPSHOT";
  }
}
