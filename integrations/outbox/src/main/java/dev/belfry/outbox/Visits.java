package dev.belfry.outbox;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A worker's connections. It gives each back after one round of work, unless no pool is behind the
 * data source. It would then log in again for every poll. For one thread.
 */
final class Visits implements AutoCloseable {
  /** After this a connection of no pool is replaced, so that a switch-over is followed. */
  private static final Duration KEPT_FOR = Duration.ofSeconds(5);

  private final Store store;
  private final Limits limits;
  private final Alarm replacement = new Alarm();
  private @Nullable Connection kept;
  private volatile boolean borrowing;

  Visits(Store store, Duration lease) {
    this.store = store;
    this.limits = store.limits().underALeaseOf(lease);
  }

  <T> T make(Store.Use<T> use) throws SQLException {
    // An embedded database would be shut down each time.
    if (replacement.isDue() && store.dialect() != Dialect.H2) {
      close();
    }
    Connection connection = kept != null ? kept : borrow();
    kept = connection;
    T result;
    try (Session session = new Session(connection, store.dialect(), limits)) {
      result = use.with(session);
    } catch (SQLException | RuntimeException | Error e) {
      try (this) {
        throw e;
      }
    }
    if (store.pooled()) {
      close();
    }
    return result;
  }

  private Connection borrow() throws SQLException {
    borrowing = true;
    try {
      replacement.setIn(KEPT_FOR);
      return store.source().getConnection();
    } finally {
      borrowing = false;
    }
  }

  /** Tells any thread whether the worker waits for the data source. */
  boolean isBorrowing() {
    return borrowing;
  }

  @Override
  public void close() throws SQLException {
    Connection connection = kept;
    kept = null;
    if (connection != null) {
      connection.close();
    }
  }
}
