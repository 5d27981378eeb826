package dev.belfry.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.annotations.On;
import dev.belfry.events.ListenOptions;
import dev.belfry.events.Relay;
import dev.belfry.fixtures.Waiting;
import dev.belfry.spring.Apps.Heard;
import io.r2dbc.h2.H2ConnectionFactory;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.MDC;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ApplicationContext;
import org.springframework.context.event.EventListener;
import org.springframework.core.annotation.Order;
import org.springframework.core.task.TaskDecorator;
import org.springframework.r2dbc.connection.R2dbcTransactionManager;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.transaction.ReactiveTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

/** Where listeners run, in which order, and what they know of the emitting thread. */
@ExtendWith(OutputCaptureExtension.class)
class ThreadsTest {
  private static final ThreadLocal<String> TENANT = new ThreadLocal<>();

  private static String known() {
    Authentication user = SecurityContextHolder.getContext().getAuthentication();
    return (user == null ? null : user.getName()) + " " + MDC.get("user") + " " + TENANT.get();
  }

  static class Listening {
    final CountDownLatch done = new CountDownLatch(1);
    final List<Thread> threads = new CopyOnWriteArrayList<>();
    final Set<ClassLoader> loaders = ConcurrentHashMap.newKeySet();
    @Autowired Heard heard;

    @On(events = OrderEvents.class, value = "order.placed", afterCommit = true)
    void shared(int number) {
      Waiting.await(done);
      note("shared");
    }

    @On(events = OrderEvents.class, value = "order.placed", afterCommit = true, asynchronous = true)
    void own(int number) {
      note("own");
    }

    private void note(String listener) {
      threads.add(Thread.currentThread());
      loaders.add(Thread.currentThread().getContextClassLoader());
      heard.add(listener + " " + known());
    }
  }

  /** As most are written: it sets only what there is, and clears it afterwards. */
  private static Runnable withTenant(Runnable task) {
    String tenant = TENANT.get();
    return () -> {
      Optional.ofNullable(tenant).ifPresent(TENANT::set);
      try {
        task.run();
      } finally {
        TENANT.remove();
      }
    };
  }

  private static void placeAs(String user, ApplicationContext context) {
    Waiting.onNewThread(
            () -> {
              if (user != null) {
                SecurityContextHolder.getContext()
                    .setAuthentication(new TestingAuthenticationToken(user, ""));
                MDC.put("user", user);
                TENANT.set(user);
              }
              context
                  .getBean(TransactionTemplate.class)
                  .executeWithoutResult(status -> context.getBean(OrderEvents.class).placed(1));
            })
        .join();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void listenerWithAThreadOfItsOwnWaitsForNoOtherAndEachKnowsItsEmitter(boolean virtual)
      throws IOException {
    try (URLClassLoader restarted = new URLClassLoader(new URL[0], getClass().getClassLoader())) {
      Apps.with(Listening.class)
          .withClassLoader(restarted)
          .withBean(TaskDecorator.class, () -> ThreadsTest::withTenant)
          .withPropertyValues(
              "spring.threads.virtual.enabled=" + virtual,
              "spring.task.execution.thread-name-prefix=boot-")
          .run(
              context -> {
                Listening listening = context.getBean(Listening.class);
                Stream.of("ann", null, "bob").forEach(user -> placeAs(user, context));

                Waiting.until(() -> listening.heard.size() == 3);
                listening.done.countDown();

                assertThat(Apps.heard(context))
                    .containsExactly(
                        "own ann ann ann",
                        "own null null null",
                        "own bob bob bob",
                        "shared ann ann ann",
                        "shared null null null",
                        "shared bob bob bob");
                assertThat(listening.threads.get(0).getName()).startsWith("boot-");
                assertThat(listening.threads)
                    .allMatch(
                        thread ->
                            thread.toString().startsWith("Virtual")
                                == (virtual && Runtime.version().feature() >= 21));
                assertThat(listening.loaders).containsExactly(restarted);
              });
    }
  }

  @Test
  void eventsThatOneTaskHearsDoNotShareTheFirstEmittersContext() {
    Apps.with()
        .withBean(
            TaskDecorator.class,
            () ->
                task -> {
                  String tenant = TENANT.get();
                  return tenant == null
                      ? task
                      : () -> {
                        String outer = TENANT.get();
                        TENANT.set(tenant);
                        task.run();
                        TENANT.set(outer);
                      };
                })
        .run(
            context -> {
              CountDownLatch bothWait = new CountDownLatch(1);
              Heard heard = context.getBean(Heard.class);
              context
                  .getBean(OrderEventsEmitter.class)
                  .on(ListenOptions.defaults().asynchronous())
                  .placed(
                      number -> {
                        Waiting.await(bothWait);
                        heard.add(known());
                      });

              Stream.of("ann", null).forEach(user -> placeAs(user, context));
              bothWait.countDown();

              assertThat(Apps.heard(context)).containsExactly("ann ann ann", "null null null");
            });
  }

  @Test
  void executorThatIsFullLosesNoCommittedEvent() {
    Apps.with(Listening.class)
        .withPropertyValues(
            "spring.task.execution.pool.core-size=1",
            "spring.task.execution.pool.max-size=1",
            "spring.task.execution.pool.queue-capacity=0")
        .run(
            context -> {
              Listening listening = context.getBean(Listening.class);
              context
                  .getBean("applicationTaskExecutor", Executor.class)
                  .execute(() -> Waiting.await(listening.done));

              placeAs("ann", context);

              Waiting.until(() -> listening.heard.contains("own ann ann null"));
              listening.done.countDown();
            });
  }

  @Test
  void decoratorDoesNotClearTheEmittersOwnContext() {
    Apps.with()
        .withBean(TaskDecorator.class, () -> ThreadsTest::withTenant)
        .withPropertyValues("belfry.outbox.schemas=order")
        .run(
            context -> {
              OrderEventsEmitter orders = context.getBean(OrderEventsEmitter.class);
              orders.on().placed(number -> {});
              TENANT.set("ann");
              try {
                Relay.of(orders, "order.placed").deliver("order.placed", new Object[] {1}).join();
                assertThat(TENANT.get()).isEqualTo("ann");
              } finally {
                TENANT.remove();
              }
            });
  }

  static class Second {
    @Autowired Heard heard;

    @Order(2)
    @EventListener
    @On(events = OrderEvents.class, value = "order.placed")
    void hear(Integer number) {
      heard.add("second");
    }
  }

  @Order(3)
  static class FirstAndLast {
    @Autowired Heard heard;

    @EventListener
    @On(events = OrderEvents.class, value = "order.placed")
    void last(Integer number) {
      heard.add("last");
    }

    @Order(1)
    @EventListener
    @On(events = OrderEvents.class, value = "order.placed")
    void first(Integer number) {
      heard.add("first");
    }
  }

  @Test
  void orderIsThatOfSpringsOwnListeners() {
    Apps.with(Second.class, FirstAndLast.class)
        .run(
            context -> {
              context.publishEvent(1);
              context.getBean(OrderEvents.class).placed(1);

              assertThat(Apps.heard(context))
                  .containsExactly("first", "second", "last", "first", "second", "last");
            });
  }

  @Test
  void reactiveTransactionsAreWarnedOfWhereAListenerWaitsForCommits(CapturedOutput output) {
    Class<ReactiveTransactionManager> type = ReactiveTransactionManager.class;
    Supplier<ReactiveTransactionManager> manager =
        () -> new R2dbcTransactionManager(H2ConnectionFactory.inMemory("reactive"));

    Apps.with().withBean(type, manager).run(context -> assertThat(output).doesNotContain("R2DBC"));
    Apps.with(Listening.class)
        .withBean(type, manager)
        .run(context -> assertThat(output).contains("R2DBC"));
  }
}
