package dev.belfry.spring;

import dev.belfry.events.Event;
import dev.belfry.outbox.Inbox;
import dev.belfry.spi.CurrentEvent;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.sql.Connection;
import java.util.Objects;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.autoproxy.AbstractBeanFactoryAwareAdvisingPostProcessor;
import org.springframework.aop.support.AopUtils;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.aop.support.annotation.AnnotationMatchingPointcut;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.transaction.annotation.AnnotationTransactionAttributeSource;
import org.springframework.util.function.SingletonSupplier;

/**
 * Puts the inbox around {@link ExactlyOnce} methods, inside all other advice and so inside their
 * transaction.
 */
@SuppressWarnings("serial") // Never serialized.
final class ExactlyOnceAdvice extends AbstractBeanFactoryAwareAdvisingPostProcessor {
  private final Supplier<Inbox> inbox;
  private final Supplier<BoundConnections> connections;

  ExactlyOnceAdvice(ListableBeanFactory beans) {
    this.inbox = SingletonSupplier.of(() -> beans.getBean(Inbox.class))::obtain;
    this.connections =
        SingletonSupplier.of(() -> new BoundConnections(beans.getBean(DataSource.class), beans))
            ::obtain;
    this.advisor =
        new DefaultPointcutAdvisor(
            new AnnotationMatchingPointcut(null, ExactlyOnce.class, true),
            (MethodInterceptor) this::invoke);
    setProxyTargetClass(true);
  }

  /** Throws if a method could not be kept to once. Otherwise it has the inbox made. */
  void check(Method method, Class<?> type) {
    if (Modifier.isFinal(method.getModifiers())
        || Modifier.isStatic(method.getModifiers())
        || new AnnotationTransactionAttributeSource(false).getTransactionAttribute(method, type)
            == null) {
      throw new IllegalStateException(
          describe(method)
              + " is @ExactlyOnce, so it must be @Transactional, and neither final nor static.");
    }
    var unused = inbox.get();
  }

  private @Nullable Object invoke(MethodInvocation call) throws Throwable {
    Method method =
        AopUtils.getMostSpecificMethod(
            call.getMethod(), Objects.requireNonNull(call.getThis()).getClass());
    String name =
        Objects.requireNonNull(
                AnnotatedElementUtils.findMergedAnnotation(method, ExactlyOnce.class))
            .value();
    // Taken away, since it is not the event of any other method that this one calls.
    Event<?> event = CurrentEvent.swap(null);
    try {
      if (event == null || !SpringTransactions.isActive()) {
        throw new IllegalStateException(
            describe(method)
                + " is @ExactlyOnce, so only the bus may call it, on the thread of a transaction. It cannot be @Async.");
      }
      Connection connection =
          connections.get().require("The inbox was to record an event for " + describe(method));
      return inbox.get().firstTime(connection, name, event) ? call.proceed() : null;
    } finally {
      CurrentEvent.swap(event);
    }
  }

  private static String describe(Method method) {
    return method.getDeclaringClass().getSimpleName() + "." + method.getName();
  }
}
