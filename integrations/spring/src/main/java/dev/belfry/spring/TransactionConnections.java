package dev.belfry.spring;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Objects;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.datasource.ConnectionHolder;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** Gives the outbox the connection of the thread's transaction, under JDBC or JPA. */
final class TransactionConnections implements Supplier<@Nullable Connection> {
  private final DataSource source;

  TransactionConnections(DataSource source) {
    this.source = source;
  }

  /** Returns the data source behind a proxy that would lend the outbox a caller's connection. */
  static DataSource bare(DataSource source) {
    return source instanceof TransactionAwareDataSourceProxy proxy
        ? Objects.requireNonNull(proxy.getTargetDataSource())
        : source;
  }

  @Override
  public @Nullable Connection get() {
    if (!SpringTransactions.isActive()) {
      return null;
    }
    if (!(TransactionSynchronizationManager.getResource(source)
        instanceof ConnectionHolder holder)) {
      throw new IllegalStateException(
          "An event for the outbox was emitted in a transaction that is not on the outbox's data source, so it cannot commit with it.");
    }
    Connection connection = holder.getConnection();
    TransactionSynchronizationManager.registerSynchronization(new LateCommit(connection));
    return connection;
  }

  /**
   * Spring still shows a transaction to its after-commit callbacks, but commits nothing that they
   * write.
   */
  private static final class LateCommit implements TransactionSynchronization {
    private final Connection connection;
    private boolean inTime;

    LateCommit(Connection connection) {
      this.connection = connection;
    }

    @Override
    public void afterCommit() {
      inTime = true;
    }

    @Override
    public void afterCompletion(int status) {
      try {
        if (!inTime
            && status == STATUS_COMMITTED
            && !connection.isClosed()
            && !connection.getAutoCommit()) {
          connection.commit();
        }
      } catch (SQLException e) {
        throw new IllegalStateException(
            "An event that was emitted after its transaction's commit was not stored.", e);
      }
    }
  }
}
