package dev.belfry.spring;

import dev.belfry.events.ContextHook;
import dev.belfry.events.hosting.HostedBus;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.core.task.TaskDecorator;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;

/**
 * Gives a listener on another thread what the emitting one had: the MDC, the security context, and
 * whatever the application's task decorators carry. It gets the application's class loader too.
 */
final class ThreadContext implements ContextHook {
  /** The call that a decorated task is to make. That is not known when it is decorated. */
  private static final ThreadLocal<@Nullable Runnable> CALL = new ThreadLocal<>();

  private final List<ContextHook> values = new ArrayList<>();
  private final Supplier<List<TaskDecorator>> decorators;

  ThreadContext(ClassLoader loader, ObjectProvider<TaskDecorator> decorators) {
    this.decorators = SingletonSupplier.of(() -> decorators.orderedStream().toList())::obtain;
    if (ClassUtils.isPresent("org.slf4j.MDC", loader)) {
      values.add(Logging.hook());
    }
    if (ClassUtils.isPresent(
        "org.springframework.security.core.context.SecurityContextHolder", loader)) {
      values.add(Security.hook());
    }
    values.add(() -> call -> () -> runWith(loader, call));
  }

  private static void runWith(ClassLoader loader, Runnable call) {
    Thread thread = Thread.currentThread();
    ClassLoader own = thread.getContextClassLoader();
    thread.setContextClassLoader(loader);
    try {
      call.run();
    } finally {
      thread.setContextClassLoader(own);
    }
  }

  @Override
  public UnaryOperator<Runnable> capture() {
    Runnable task = () -> Objects.requireNonNull(CALL.get()).run();
    for (TaskDecorator decorator : decorators.get()) {
      task = decorator.decorate(task);
    }
    // Outermost, since a decorator may end by clearing them.
    for (ContextHook value : values) {
      task = value.capture().apply(task);
    }
    Runnable decorated = task;
    Thread emitting = Thread.currentThread();
    // Weak, or a chain of events that emit each other would all be kept.
    WeakReference<@Nullable Object> turn = new WeakReference<>(HostedBus.taskHere());
    // A decorator is written for a pool's thread, and would clear the emitter's own context.
    return call ->
        () -> {
          if (Thread.currentThread().equals(emitting) && turn.refersTo(HostedBus.taskHere())) {
            call.run();
          } else {
            run(decorated, call);
          }
        };
  }

  private static void run(Runnable decorated, Runnable call) {
    Runnable outer = CALL.get();
    CALL.set(call);
    try {
      decorated.run();
    } finally {
      CALL.set(outer);
    }
  }

  private static final class Logging {
    static ContextHook hook() {
      return ContextHook.<@Nullable Map<String, String>>of(
          MDC::getCopyOfContextMap, map -> MDC.setContextMap(map == null ? Map.of() : map));
    }
  }

  private static final class Security {
    static ContextHook hook() {
      return ContextHook.<@Nullable Authentication>of(
          () -> SecurityContextHolder.getContext().getAuthentication(), Security::set);
    }

    /** A context of its own, so that a listener that changes it does not change a session's. */
    private static void set(@Nullable Authentication user) {
      SecurityContext context = SecurityContextHolder.createEmptyContext();
      context.setAuthentication(user);
      SecurityContextHolder.setContext(context);
    }
  }
}
