package dev.belfry.outbox;

import java.sql.Connection;
import java.sql.SQLException;

/** A transaction for a listener's effect, at the isolation that its connection came with. */
final class ListenerTransaction implements AutoCloseable {
  private final Connection connection;
  private final Limits limits;
  private final boolean wasAutoCommit;
  private boolean committed;

  ListenerTransaction(Connection connection, Limits limits) throws SQLException {
    this.connection = connection;
    this.limits = limits;
    this.wasAutoCommit = connection.getAutoCommit();
    inTime(() -> connection.setAutoCommit(false));
  }

  void commit() throws SQLException {
    inTime(connection::commit);
    committed = true;
  }

  @Override
  public void close() throws SQLException {
    if (!committed) {
      inTime(connection::rollback);
    }
    inTime(() -> connection.setAutoCommit(wasAutoCommit));
  }

  private void inTime(Session.Step step) throws SQLException {
    NetworkTimeout timeout = new NetworkTimeout(connection, limits);
    try (timeout) {
      step.run();
    }
  }
}
