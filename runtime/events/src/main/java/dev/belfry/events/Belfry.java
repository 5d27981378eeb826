package dev.belfry.events;

import dev.belfry.events.access.EventValues;

/** Facts about the library itself. */
public final class Belfry {
  static {
    EventValues.install(new ValueFactory());
  }

  private Belfry() {}

  /** Returns the version of the runtime, such as {@code 0.1.0}. */
  public static String version() {
    return "0.2.0-SNAPSHOT";
  }
}
