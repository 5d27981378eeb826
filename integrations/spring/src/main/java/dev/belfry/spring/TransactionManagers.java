package dev.belfry.spring;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.transaction.TransactionExecution;
import org.springframework.transaction.TransactionExecutionListener;
import org.springframework.transaction.support.AbstractPlatformTransactionManager;

/** Follows the transactions of every manager that is a bean. Boot does so only for its own. */
final class TransactionManagers implements BeanPostProcessor {
  private final List<TransactionExecutionListener> listeners =
      new CopyOnWriteArrayList<>(List.of(SpringTransactions.WAITING));

  /** Not this bean itself, which Boot would add a second time. */
  private final TransactionExecutionListener toAll =
      new TransactionExecutionListener() {
        @Override
        public void beforeBegin(TransactionExecution transaction) {
          listeners.forEach(listener -> listener.beforeBegin(transaction));
        }

        @Override
        public void afterBegin(TransactionExecution transaction, @Nullable Throwable failure) {
          listeners.forEach(listener -> listener.afterBegin(transaction, failure));
        }
      };

  void add(TransactionExecutionListener listener) {
    listeners.add(listener);
  }

  @Override
  public Object postProcessBeforeInitialization(Object bean, String name) {
    if (bean instanceof AbstractPlatformTransactionManager manager) {
      // Its own collection may be one that cannot be changed.
      List<TransactionExecutionListener> all =
          new ArrayList<>(manager.getTransactionExecutionListeners());
      all.add(toAll);
      manager.setTransactionExecutionListeners(all);
    }
    return bean;
  }
}
