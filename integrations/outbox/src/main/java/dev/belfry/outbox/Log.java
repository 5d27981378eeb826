package dev.belfry.outbox;

import org.jspecify.annotations.Nullable;

/** For what has no bus to be reported to, or is advice and no failure. */
final class Log {
  private Log() {}

  static void warn(String message) {
    warn(message, null);
  }

  static void warn(String message, @Nullable Throwable cause) {
    System.getLogger("dev.belfry.outbox").log(System.Logger.Level.WARNING, message, cause);
  }
}
