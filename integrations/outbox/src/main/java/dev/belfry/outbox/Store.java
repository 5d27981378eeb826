package dev.belfry.outbox;

import java.sql.Connection;
import java.sql.SQLException;
import javax.sql.DataSource;

/** A database, where our tables are in it, and whether a pool lends its connections. */
record Store(DataSource source, Dialect dialect, TableNames tables, Limits limits, boolean pooled) {
  /** Work on a borrowed connection. */
  interface Use<T> {
    T with(Session session) throws SQLException;
  }

  /** Borrows a connection for some work, and words its failure. */
  <T> T borrow(String failure, Use<T> use) {
    try (Connection connection = source.getConnection();
        Session session = new Session(connection, dialect, limits)) {
      return use.with(session);
    } catch (SQLException e) {
      throw new OutboxException(failure + ": " + e.getMessage(), e);
    }
  }
}
