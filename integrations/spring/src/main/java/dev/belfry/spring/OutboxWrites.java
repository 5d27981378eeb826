package dev.belfry.spring;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.core.PriorityOrdered;
import org.springframework.jdbc.datasource.ConnectionHolder;
import org.springframework.transaction.TransactionExecution;
import org.springframework.transaction.TransactionExecutionListener;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * Writes an outbox's event in the thread's transaction. One that comes after that has ended, as
 * from a {@code @TransactionalEventListener}, is committed on its own.
 */
final class OutboxWrites implements Predicate<Consumer<Connection>>, TransactionExecutionListener {
  private enum Phase {
    OPEN,
    OVER,
    IN_DOUBT
  }

  /** What is known of a thread's transactions on the data source. Spring itself does not tell. */
  private static final class Known {
    final Map<ConnectionHolder, Phase> phases = new WeakHashMap<>();
    boolean wasBound;
  }

  @SuppressWarnings("ThreadLocalUsage") // Per outbox, and it holds nothing strongly.
  private final ThreadLocal<Known> known = ThreadLocal.withInitial(Known::new);

  private final BoundConnections connections;

  OutboxWrites(BoundConnections connections) {
    this.connections = connections;
  }

  @Override
  public void beforeBegin(TransactionExecution transaction) {
    known.get().wasBound = connections.holder() != null;
  }

  @Override
  public void afterBegin(TransactionExecution transaction, @Nullable Throwable failure) {
    ConnectionHolder holder = connections.holder();
    Known here = known.get();
    if (failure == null
        && holder != null
        && !here.wasBound
        && TransactionSynchronizationManager.isSynchronizationActive()) {
      here.phases.put(holder, Phase.OPEN);
      TransactionSynchronizationManager.registerSynchronization(
          new Ending(phase -> here.phases.put(holder, phase)));
    }
  }

  /** It is the first callback, so that all others find the phase noted. */
  private record Ending(Consumer<Phase> note)
      implements TransactionSynchronization, PriorityOrdered {
    @Override
    public int getOrder() {
      return HIGHEST_PRECEDENCE;
    }

    @Override
    public void afterCommit() {
      note.accept(Phase.OVER);
    }

    @Override
    public void afterCompletion(int status) {
      note.accept(status == STATUS_UNKNOWN ? Phase.IN_DOUBT : Phase.OVER);
    }
  }

  @Override
  public boolean test(Consumer<Connection> write) {
    ConnectionHolder holder = connections.holder();
    Phase phase = holder == null ? null : known.get().phases.get(holder);
    try {
      if (holder == null || phase == null) {
        return writeUnfollowed(write);
      } else if (phase == Phase.OPEN) {
        write.accept(holder.getConnection());
      } else if (phase == Phase.OVER && canWrite(holder.getConnection())) {
        // Were each such thread to wait for a second connection, none might ever be free.
        commitAlone(holder.getConnection(), write);
      } else {
        commitOnAnother(write);
      }
      return true;
    } catch (SQLException e) {
      throw notStored(e);
    }
  }

  /** Hibernate may have given it back already. */
  private static boolean canWrite(Connection connection) throws SQLException {
    return !connection.isClosed() && !connection.isReadOnly();
  }

  /** For a transaction of another data source, or of a manager that is no bean. */
  private boolean writeUnfollowed(Consumer<Connection> write) throws SQLException {
    if (!TransactionSynchronizationManager.isActualTransactionActive()) {
      return false;
    } else if (!TransactionSynchronizationManager.isSynchronizationActive()
        || ThreadTransactions.isInAfterCommit()) {
      commitOnAnother(write);
      return true;
    }
    Connection connection = connections.require("An event for the outbox was emitted");
    if (connection.getAutoCommit()) {
      commitOnAnother(write); // JPA has committed, and has reset it.
    } else {
      write.accept(connection);
      TransactionSynchronizationManager.registerSynchronization(new IfTooLate(write));
    }
    return true;
  }

  /**
   * Stores an event again that turns out to have come after its commit. Its connection is left
   * alone, since that may belong to an outer transaction.
   */
  private final class IfTooLate implements TransactionSynchronization, PriorityOrdered {
    private final Consumer<Connection> write;
    private boolean inTime;

    IfTooLate(Consumer<Connection> write) {
      this.write = write;
    }

    @Override
    public int getOrder() {
      return HIGHEST_PRECEDENCE;
    }

    @Override
    public void afterCommit() {
      inTime = true;
    }

    @Override
    public void afterCompletion(int status) {
      try {
        if (inTime ? status == STATUS_UNKNOWN : status == STATUS_COMMITTED) {
          commitOnAnother(write);
        }
      } catch (SQLException e) {
        throw notStored(e);
      }
    }
  }

  private void commitOnAnother(Consumer<Connection> write) throws SQLException {
    try (Connection connection = connections.source.getConnection()) {
      commitAlone(connection, write);
    }
  }

  private static void commitAlone(Connection connection, Consumer<Connection> write)
      throws SQLException {
    boolean autoCommit = connection.getAutoCommit();
    connection.setAutoCommit(false);
    try {
      write.accept(connection);
      connection.commit();
    } catch (SQLException | RuntimeException | Error e) {
      connection.rollback();
      connection.setAutoCommit(autoCommit);
      throw e;
    }
    connection.setAutoCommit(autoCommit);
  }

  private static IllegalStateException notStored(SQLException cause) {
    return new IllegalStateException(
        "An event that was emitted after its transaction's end was not stored.", cause);
  }
}
