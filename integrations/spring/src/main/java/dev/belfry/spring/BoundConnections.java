package dev.belfry.spring;

import java.sql.Connection;
import java.util.Objects;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.jdbc.datasource.ConnectionHolder;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;
import org.springframework.transaction.jta.JtaTransactionManager;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.util.ClassUtils;

/** Finds the connection of the thread's transaction on one data source, under JDBC or JPA. */
final class BoundConnections {
  final DataSource source;
  private final Probe probe;

  /** Whether JTA is in use, which commits every connection that a transaction has touched. */
  private final boolean global;

  BoundConnections(DataSource given, ListableBeanFactory beans) {
    // That proxy would lend the outbox a caller's connection.
    this.source =
        given instanceof TransactionAwareDataSourceProxy proxy
            ? Objects.requireNonNull(proxy.getTargetDataSource())
            : given;
    this.probe = new Probe(source);
    this.global =
        ClassUtils.isPresent("jakarta.transaction.UserTransaction", getClass().getClassLoader())
            && beans.getBeanNamesForType(JtaTransactionManager.class, true, false).length > 0;
  }

  @Nullable ConnectionHolder holder() {
    return TransactionSynchronizationManager.getResource(source) instanceof ConnectionHolder holder
        ? holder
        : null;
  }

  /**
   * Returns the connection that the thread's transaction will commit.
   *
   * @param what the start of a sentence, for when there is none
   */
  Connection require(String what) {
    ConnectionHolder holder = holder();
    // A mere query binds a connection too, as one that is synchronized. JPA's is not.
    if (holder == null
        || (holder.isSynchronizedWithTransaction() && !probe.isInATransaction() && !global)) {
      throw new IllegalStateException(
          what + " in a transaction that is not on its data source, so it cannot commit with it.");
    }
    return holder.getConnection();
  }

  /** Only a manager may ask a holder whether it has a transaction. */
  @SuppressWarnings("serial") // Never serialized.
  private static final class Probe extends DataSourceTransactionManager {
    Probe(DataSource source) {
      super(source);
    }

    boolean isInATransaction() {
      return isExistingTransaction(doGetTransaction());
    }
  }
}
