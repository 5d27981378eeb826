package dev.belfry.spring;

import dev.belfry.events.Bus;
import dev.belfry.support.Daemons;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.stream.Stream;
import org.springframework.beans.BeansException;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.task.VirtualThreadTaskExecutor;

/** Runs asynchronous listeners on Boot's task executor, as {@code @Async} does. */
final class ListenerThreads implements Executor {
  private final ConfigurableApplicationContext context;
  private final String name;
  private final Executor clean = Executors.newCachedThreadPool(Daemons.named("belfry-listener"));

  private ListenerThreads(ConfigurableApplicationContext context, String name) {
    this.context = context;
    this.name = name;
  }

  static void configure(Bus.Builder bus, ConfigurableApplicationContext context) {
    if (Runtime.version().feature() >= 21
        && context
            .getEnvironment()
            .getProperty("spring.threads.virtual.enabled", Boolean.class, false)) {
      bus.executor(new VirtualThreadTaskExecutor("belfry-"));
    }
    Stream.of("applicationTaskExecutor", "taskExecutor")
        .filter(name -> context.containsBean(name) && context.isTypeMatch(name, Executor.class))
        .findFirst()
        .ifPresent(name -> bus.listenerExecutor(new ListenerThreads(context, name)));
  }

  /**
   * Submits from a thread that knows nothing. One task hears many users' events, and Boot's
   * decorators would give them all the context of whoever happened to start it.
   */
  @Override
  public void execute(Runnable task) {
    clean.execute(
        () -> {
          try {
            context.getBeanFactory().getBean(name, Executor.class).execute(task);
          } catch (RejectedExecutionException | BeansException fullOrEnded) {
            task.run(); // Its events may have committed, and nobody could be told to wait.
          }
        });
  }
}
