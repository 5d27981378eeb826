package dev.belfry.outbox;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;

/**
 * Fails a statement that gets no answer, as from a server that has vanished, until it is closed.
 */
final class NetworkTimeout implements AutoCloseable {
  private final Connection connection;
  private int before = -1;

  /** Leaves a shorter timeout as it is. A server that is alive has a second to give up first. */
  NetworkTimeout(Connection connection, Limits limits) throws SQLException {
    this.connection = connection;
    int millis = (int) limits.statement().plusSeconds(1).toMillis();
    try {
      int current = connection.getNetworkTimeout();
      if (current == 0 || current > millis) {
        connection.setNetworkTimeout(Runnable::run, millis);
        before = current;
      }
    } catch (SQLFeatureNotSupportedException hiddenByAWrapper) {
      // Only the driver's own settings can then end a wait.
    }
  }

  /** Runs some statements under the limit. */
  static <T> T during(Connection connection, Limits limits, Session.Work<T> work)
      throws SQLException {
    NetworkTimeout timeout = new NetworkTimeout(connection, limits);
    try (timeout) {
      return work.run();
    }
  }

  @Override
  public void close() throws SQLException {
    if (before >= 0) {
      connection.setNetworkTimeout(Runnable::run, before);
    }
  }
}
