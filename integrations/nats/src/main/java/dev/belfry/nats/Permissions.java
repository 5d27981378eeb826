package dev.belfry.nats;

import io.nats.client.Connection;
import java.time.Duration;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * Finds out whether the server has denied something. It says so only in an error that names no
 * request, of which the client keeps the last.
 */
final class Permissions {
  static final Duration ANSWER_WAIT = Duration.ofSeconds(5);

  private static final String DENIAL = "Permissions Violation";

  private Permissions() {}

  /** Publishes to a subject, or subscribes to it, and tells whether the server denied that. */
  static boolean denies(Connection connection, String subject, Runnable use)
      throws TimeoutException, InterruptedException {
    // Bridges that share a connection share its last error.
    synchronized (connection) {
      if (hasDenied(connection, subject)) {
        connection.clearLastError();
      }
      use.run();
      connection.flush(ANSWER_WAIT);
      return hasDenied(connection, subject);
    }
  }

  /** Tells whether the server's last error was a denial of anything. */
  static boolean hasObjected(Connection connection) {
    return lastDenial(connection) != null;
  }

  /** Returns the server's last error if it denied a subject with this start, or else null. */
  static @Nullable String denialOf(Connection connection, String start) {
    String denial = lastDenial(connection);
    return denial != null && denial.contains('"' + start) ? denial : null;
  }

  private static boolean hasDenied(Connection connection, String subject) {
    return denialOf(connection, subject + '"') != null;
  }

  private static @Nullable String lastDenial(Connection connection) {
    String error = connection.getLastError();
    return error != null && error.regionMatches(true, 0, DENIAL, 0, DENIAL.length()) ? error : null;
  }
}
