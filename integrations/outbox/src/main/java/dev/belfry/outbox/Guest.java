package dev.belfry.outbox;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;

/**
 * All that is set on a borrowed connection. A setting ends with its transaction, which is the only
 * kind that is safe behind a pooler, or else is put back exactly as it was.
 */
final class Guest implements AutoCloseable {
  private final Connection connection;
  private final Dialect dialect;
  private final Limits limits;
  private final List<Session.Step> changes = new ArrayList<>();
  private boolean entered;
  private boolean mayLock;

  Guest(Connection connection, Dialect dialect, Limits limits) {
    this.connection = connection;
    this.dialect = dialect;
    this.limits = limits;
  }

  /**
   * Begins a transaction that reads what is committed. A snapshot would hide what another worker
   * has just done, and InnoDB's gap locks would block the emitters.
   *
   * @param byIndex whether to keep PostgreSQL from a plan that was made while the tables were
   *     empty, and that would scan them once they are full
   */
  void begin(boolean byIndex) throws SQLException {
    if (!entered) {
      enter();
      entered = true;
    }
    if (dialect == Dialect.POSTGRESQL) {
      execute(
          "SET TRANSACTION ISOLATION LEVEL READ COMMITTED; SET LOCAL statement_timeout = "
              + limits.statement().toMillis()
              + "; SET LOCAL lock_timeout = "
              + limits.lock().toMillis()
              + "; SET LOCAL idle_in_transaction_session_timeout = "
              + limits.idle().toMillis()
              + (byIndex
                  ? "; SET LOCAL enable_seqscan = off; SET LOCAL enable_bitmapscan = off"
                  : ""));
    } else if (dialect.isInnoDb()) {
      execute("SET TRANSACTION ISOLATION LEVEL READ COMMITTED");
      // At once, or the level could be left over for the application's next transaction.
      execute("START TRANSACTION");
    }
  }

  private void enter() throws SQLException {
    changes.add(new NetworkTimeout(connection, limits)::close);
    if (connection.getAutoCommit()) {
      connection.setAutoCommit(false);
      changes.add(() -> connection.setAutoCommit(true));
    } else {
      connection.commit(); // A pool may have left its own set-up of the connection open.
    }
    if (dialect == Dialect.H2) {
      enterH2();
    }
  }

  /** It has neither setting for one transaction or one statement. */
  private void enterH2() throws SQLException {
    int level = connection.getTransactionIsolation();
    if (level != Connection.TRANSACTION_READ_COMMITTED) {
      connection.setTransactionIsolation(Connection.TRANSACTION_READ_COMMITTED);
      changes.add(() -> connection.setTransactionIsolation(level));
    }
    try (Statement statement = connection.createStatement()) {
      if (statement.getQueryTimeout() == 0) {
        statement.setQueryTimeout((int) limits.statement().plusMillis(999).toSeconds());
        changes.add(
            () -> {
              try (Statement another = connection.createStatement()) {
                another.setQueryTimeout(0);
              }
            });
      }
    }
  }

  /** InnoDB's limits on locks belong to the session, so a mere look does without them. */
  void beforeLocking() throws SQLException {
    if (mayLock || !dialect.isInnoDb()) {
      return;
    }
    String idle = dialect == Dialect.MARIADB ? "idle_transaction_timeout" : "wait_timeout";
    String set = "SET SESSION innodb_lock_wait_timeout = %s, SESSION " + idle + " = %s";
    try (Statement statement = connection.createStatement();
        ResultSet row =
            statement.executeQuery(
                "SELECT @@SESSION.innodb_lock_wait_timeout, @@SESSION." + idle)) {
      row.next();
      String asItWas = set.formatted(row.getLong(1), row.getLong(2));
      changes.add(() -> execute(asItWas));
    }
    execute(set.formatted(limits.lock().toSeconds(), limits.idle().toSeconds()));
    mayLock = true;
  }

  private void execute(String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  /** A connection that cannot be put back as it was is ended, so that no pool lends it again. */
  @Override
  public void close() throws SQLException {
    try {
      for (int i = changes.size() - 1; i >= 0; i--) {
        changes.get(i).run();
      }
    } catch (SQLException | RuntimeException e) {
      abandon(e);
      throw e;
    }
  }

  /** Ends the connection. Turning auto-commit back on would commit what is half done. */
  void abandon(Throwable reason) {
    changes.clear();
    try {
      connection.abort(Runnable::run);
    } catch (SQLException | RuntimeException e) {
      reason.addSuppressed(e);
    }
  }
}
