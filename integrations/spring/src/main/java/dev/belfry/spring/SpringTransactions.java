package dev.belfry.spring;

import dev.belfry.events.TransactionHook;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import org.apache.commons.logging.LogFactory;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** Tells the bus of the transaction that Spring has bound to the emitting thread. */
final class SpringTransactions implements TransactionHook {
  static boolean isActive() {
    return TransactionSynchronizationManager.isActualTransactionActive()
        && TransactionSynchronizationManager.isSynchronizationActive();
  }

  @Override
  public boolean afterCommit(Runnable action) {
    if (isActive()) {
      TransactionSynchronizationManager.registerSynchronization(new OnCommit(action));
    }
    return isActive();
  }

  private static final class OnCommit implements TransactionSynchronization {
    private final Runnable action;
    private final Set<Object> laterSavepoints = Collections.newSetFromMap(new IdentityHashMap<>(2));
    private boolean undone;

    OnCommit(Runnable action) {
      this.action = action;
    }

    @Override
    public void savepoint(Object savepoint) {
      laterSavepoints.add(savepoint);
    }

    @Override
    public void savepointRollback(Object savepoint) {
      undone |= !laterSavepoints.contains(savepoint);
    }

    /** Unlike {@code afterCommit}, this is called although another callback has failed. */
    @Override
    public void afterCompletion(int status) {
      if (status == STATUS_COMMITTED && !undone) {
        action.run();
      } else if (status == STATUS_UNKNOWN) {
        LogFactory.getLog(SpringTransactions.class)
            .error(
                "The outcome of a transaction is unknown, so listeners that wait for its commit will not hear its event.");
      }
    }
  }
}
