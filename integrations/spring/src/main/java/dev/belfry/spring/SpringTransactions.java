package dev.belfry.spring;

import dev.belfry.events.TransactionHook;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import org.apache.commons.logging.LogFactory;
import org.springframework.core.PriorityOrdered;
import org.springframework.transaction.support.ResourceHolderSupport;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** Tells the bus of the transaction that Spring has bound to the emitting thread. */
final class SpringTransactions implements TransactionHook {
  static boolean isActive() {
    return TransactionSynchronizationManager.isActualTransactionActive()
        && TransactionSynchronizationManager.isSynchronizationActive();
  }

  /** After its end a transaction stays bound for its last callbacks, and would be joined. */
  private static boolean isBound() {
    return TransactionSynchronizationManager.isActualTransactionActive()
        || TransactionSynchronizationManager.getResourceMap().values().stream()
            .anyMatch(
                resource ->
                    resource instanceof ResourceHolderSupport holder
                        && holder.isSynchronizedWithTransaction());
  }

  @Override
  public boolean afterCommit(Runnable action) {
    if (isActive()) {
      TransactionSynchronizationManager.registerSynchronization(new OnCommit(action));
      return true;
    } else if (!TransactionSynchronizationManager.isSynchronizationActive() && isBound()) {
      action.run();
      return true;
    }
    return false;
  }

  @Override
  public void beforeTheNext(Runnable wait) {
    ThreadTransactions.beforeTheNext(wait);
  }

  @Override
  public boolean isOver() {
    return ThreadTransactions.isInAfterCommit();
  }

  /**
   * Ahead of Spring's own listeners, so that what those emit comes after the transaction's events.
   */
  private static final class OnCommit implements TransactionSynchronization, PriorityOrdered {
    private final Runnable action;
    private final Set<Object> laterSavepoints = Collections.newSetFromMap(new IdentityHashMap<>(2));
    private boolean undone;
    private boolean committed;

    OnCommit(Runnable action) {
      this.action = action;
    }

    @Override
    public int getOrder() {
      return HIGHEST_PRECEDENCE + 1;
    }

    @Override
    public void savepoint(Object savepoint) {
      laterSavepoints.add(savepoint);
    }

    @Override
    public void savepointRollback(Object savepoint) {
      undone |= !laterSavepoints.contains(savepoint);
    }

    /** A method that has joined a finished transaction ends with this, and an unknown outcome. */
    @Override
    public void afterCommit() {
      committed = true;
    }

    /** Unlike {@code afterCommit}, this is called although another callback has failed. */
    @Override
    public void afterCompletion(int status) {
      if (status == STATUS_COMMITTED || (status == STATUS_UNKNOWN && committed)) {
        if (!undone) {
          action.run();
        }
      } else if (status == STATUS_UNKNOWN) {
        LogFactory.getLog(SpringTransactions.class)
            .error(
                "The outcome of a transaction is unknown, so listeners that wait for its commit will not hear its event.");
      }
    }
  }
}
