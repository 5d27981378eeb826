package dev.belfry.spring;

import java.util.ArrayList;
import java.util.List;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.transaction.TransactionExecutionListener;
import org.springframework.transaction.support.AbstractPlatformTransactionManager;

/** Has listeners follow every transaction manager that is a bean. Boot does so only for its own. */
final class TransactionManagers implements BeanPostProcessor {
  // Guarded by this.
  private final List<AbstractPlatformTransactionManager> managers = new ArrayList<>();
  private final List<TransactionExecutionListener> listeners =
      new ArrayList<>(List.of(new ThreadTransactions()));

  synchronized void add(TransactionExecutionListener listener) {
    listeners.add(listener);
    managers.forEach(manager -> attach(manager, listener));
  }

  @Override
  public Object postProcessBeforeInitialization(Object bean, String name) {
    if (bean instanceof AbstractPlatformTransactionManager manager) {
      synchronized (this) {
        managers.add(manager);
        listeners.forEach(listener -> attach(manager, listener));
      }
    }
    return bean;
  }

  /** Its own collection may be one that cannot be changed. */
  private static void attach(
      AbstractPlatformTransactionManager manager, TransactionExecutionListener listener) {
    List<TransactionExecutionListener> all =
        new ArrayList<>(manager.getTransactionExecutionListeners());
    all.add(listener);
    manager.setTransactionExecutionListeners(all);
  }
}
