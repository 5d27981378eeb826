package dev.belfry.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import dev.belfry.annotations.On;
import dev.belfry.events.Bus;
import dev.belfry.events.Event;
import dev.belfry.events.EventDroppedException;
import dev.belfry.fixtures.Waiting;
import dev.belfry.outbox.Inbox;
import dev.belfry.outbox.Outbox;
import dev.belfry.spring.Apps.Heard;
import jakarta.persistence.EntityManager;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.event.TransactionPhase;
import org.springframework.transaction.event.TransactionalEventListener;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

/** An emit in each phase of a transaction, beside Spring's own listeners. */
class TransactionPhasesTest {
  record Signal(String phase) {}

  static class Legacy {
    @Autowired OrderEvents orders;
    @Autowired TransactionTemplate transactions;

    @TransactionalEventListener(
        phase = TransactionPhase.BEFORE_COMMIT,
        condition = "#signal.phase == 'before'")
    void before(Signal signal) {
      orders.placed(1);
    }

    @TransactionalEventListener(condition = "#signal.phase == 'listener'")
    void after(Signal signal) {
      orders.placed(1);
    }

    @TransactionalEventListener(
        phase = TransactionPhase.AFTER_ROLLBACK,
        condition = "#signal.phase == 'rollback'")
    void afterRollback(Signal signal) {
      orders.placed(1);
    }

    @TransactionalEventListener(condition = "#signal.phase == 'joined'")
    void joining(Signal signal) {
      transactions.executeWithoutResult(status -> orders.placed(1));
    }

    @TransactionalEventListener(condition = "#signal.phase == 'resumed'")
    void afterAnother(Signal signal) {
      TransactionTemplate own = new TransactionTemplate(transactions.getTransactionManager());
      own.setPropagationBehavior(TransactionTemplate.PROPAGATION_REQUIRES_NEW);
      own.executeWithoutResult(status -> {});
      orders.placed(1);
    }
  }

  static class Billing {
    final AtomicInteger invoices = new AtomicInteger();
    @Autowired ObjectProvider<EntityManager> entities;
    @Autowired JdbcTemplate jdbc;

    @Transactional
    @On(events = OrderEvents.class, value = "order.placed", afterCommit = true)
    void bill(int number) {
      EntityManager manager = entities.getIfUnique();
      if (manager == null) {
        jdbc.update("INSERT INTO purchase VALUES (?)", invoices.incrementAndGet());
      } else {
        TransactionsTest.Purchase purchase = new TransactionsTest.Purchase();
        purchase.id = invoices.incrementAndGet();
        manager.persist(purchase);
      }
    }
  }

  private static void emitIn(
      String phase, ConfigurableApplicationContext context, TransactionTemplate transactions) {
    transactions.executeWithoutResult(
        status -> {
          context.publishEvent(new Signal(phase));
          if (phase.equals("callback")) {
            TransactionSynchronizationManager.registerSynchronization(
                new TransactionSynchronization() {
                  @Override
                  public void afterCommit() {
                    context.getBean(OrderEvents.class).placed(1);
                  }
                });
          } else if (phase.equals("rollback")) {
            status.setRollbackOnly();
          }
        });
  }

  private static long count(ConfigurableApplicationContext context, String table) {
    return context
        .getBean(JdbcTemplate.class)
        .queryForObject("SELECT COUNT(*) FROM " + table, Long.class);
  }

  private static void createPurchases(ConfigurableApplicationContext context) {
    context
        .getBean(TransactionTemplate.class)
        .executeWithoutResult(
            status ->
                context
                    .getBean(JdbcTemplate.class)
                    .execute("CREATE TABLE IF NOT EXISTS purchase (id INTEGER)"));
  }

  @ParameterizedTest
  @CsvSource({
    "true, true, true",
    "true, true, false",
    "false, true, false",
    "true, false, true",
    "false, false, false"
  })
  void eventOfAnyPhaseIsStoredOnceAndItsListenersWriteCommits(
      boolean jpa, boolean outbox, boolean autoCommit) {
    List<String> phases =
        List.of("before", "callback", "listener", "rollback", "joined", "resumed");
    TransactionsTest.app(jpa, Legacy.class, Billing.class)
        .withPropertyValues(
            "belfry.outbox.schemas=" + (outbox ? "order" : ""),
            "belfry.outbox.deliver=false",
            "spring.datasource.hikari.auto-commit=" + autoCommit)
        .run(
            context -> {
              createPurchases(context);
              for (String phase : phases) {
                emitIn(phase, context, context.getBean(TransactionTemplate.class));

                Apps.heard(context);
                assertThat(count(context, outbox ? "belfry_outbox" : "purchase"))
                    .as(phase)
                    .isEqualTo(phases.indexOf(phase) + 1);
              }
              if (outbox) {
                context.getBean(Outbox.class).start();
                Waiting.until(() -> count(context, "purchase") == phases.size());
              }
            });
  }

  @Test
  void eventAfterACommitNeedsNoSecondConnection() {
    Apps.with(Legacy.class)
        .withPropertyValues(
            "belfry.outbox.schemas=order",
            "belfry.outbox.deliver=false",
            "spring.datasource.hikari.maximum-pool-size=1")
        .run(
            context -> {
              emitIn("listener", context, context.getBean(TransactionTemplate.class));
              assertThat(count(context, "belfry_outbox")).isOne();
            });
  }

  @Test
  void managerThatIsNoBeanLosesNoLateEventAndAnotherDataSourcesIsRefused() {
    Apps.with(Legacy.class)
        .withPropertyValues(
            "belfry.outbox.schemas=order",
            "belfry.outbox.deliver=false",
            "spring.datasource.hikari.auto-commit=false")
        .run(
            context -> {
              OrderEvents orders = context.getBean(OrderEvents.class);
              TransactionTemplate own =
                  new TransactionTemplate(
                      new JdbcTransactionManager(context.getBean(DataSource.class)));
              List.of("callback", "listener").forEach(phase -> emitIn(phase, context, own));
              assertThat(count(context, "belfry_outbox")).isEqualTo(2);

              try (HikariDataSource second = new HikariDataSource()) {
                second.setJdbcUrl("jdbc:h2:mem:");
                TransactionTemplate other =
                    new TransactionTemplate(new JdbcTransactionManager(second));
                assertThatThrownBy(
                        () ->
                            other.executeWithoutResult(
                                status -> {
                                  count(
                                      context,
                                      "belfry_outbox"); // Binds a connection that nobody commits.
                                  orders.placed(1);
                                }))
                    .hasMessageContaining("not on its data source");

                context
                    .getBean(TransactionTemplate.class)
                    .executeWithoutResult(
                        outer -> {
                          orders.placed(2);
                          emitIn("callback", context, other);
                          outer.setRollbackOnly();
                        });
              }
              assertThat(count(context, "belfry_outbox"))
                  .as("an inner commit does not commit the outer")
                  .isEqualTo(2);
            });
  }

  static class Audit {
    @Autowired JdbcTemplate jdbc;
    @Autowired Heard heard;

    @On(events = OrderEvents.class, value = "order.placed", afterCommit = true)
    void note(int number) {
      LockSupport.parkNanos(200_000);
      heard.add(jdbc.queryForObject("SELECT 'x'", String.class));
    }
  }

  static class Apart extends Audit {
    @Override
    @On(events = OrderEvents.class, value = "order.placed", asynchronous = true)
    void note(int number) {
      super.note(number);
    }
  }

  static class ApartAfterCommit extends Audit {
    @Override
    @On(events = OrderEvents.class, value = "order.placed", asynchronous = true, afterCommit = true)
    void note(int number) {
      super.note(number);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "block, false, Audit",
    "block, true, Audit",
    "fail, false, Audit",
    "block, false, Apart",
    "fail, false, Apart",
    "block, false, ApartAfterCommit",
    "fail, false, ApartAfterCommit"
  })
  void fullQueueHoldsNoConnectionAndRefusesOnlyBeforeTheCommit(
      String overflow, boolean asynchronous, String listener) throws ClassNotFoundException {
    Apps.with(Class.forName(getClass().getName() + "$" + listener))
        .withPropertyValues(
            "belfry.events.queue-capacity=40",
            "belfry.events.overflow=" + overflow,
            "belfry.events.asynchronous=" + asynchronous,
            "spring.datasource.hikari.maximum-pool-size=3")
        .run(
            context -> {
              List<Throwable> failures = new CopyOnWriteArrayList<>();
              context.getBean(Bus.class).onError(failure -> failures.add(failure.cause()));
              Heard heard = context.getBean(Heard.class);
              OrderEvents orders = context.getBean(OrderEvents.class);
              TransactionTemplate transactions = context.getBean(TransactionTemplate.class);
              AtomicInteger committed = new AtomicInteger();

              Waiting.together(
                  20,
                  thread -> {
                    for (int n = 0; n < 50; n++) {
                      try {
                        transactions.executeWithoutResult(status -> orders.placed(1));
                        assertThat(committed.incrementAndGet() - heard.size())
                            .isLessThan(2 * 40 + 20);
                      } catch (EventDroppedException refused) {
                        assertThat(refused).hasMessageContaining("queue is full");
                      }
                    }
                  });

              assertThat(Apps.heard(context))
                  .hasSize(committed.get())
                  .hasSizeGreaterThanOrEqualTo(40);
              assertThat(failures).isEmpty();
            });
  }

  @Test
  void emitAfterACommitIsNotRefusedByAFullQueue() {
    Apps.with(ThreadsTest.Listening.class, Legacy.class)
        .withPropertyValues("belfry.events.queue-capacity=1", "belfry.events.overflow=fail")
        .run(
            context -> {
              for (int n = 0; n < 3; n++) {
                List.of("callback", "listener")
                    .forEach(
                        phase ->
                            emitIn(phase, context, context.getBean(TransactionTemplate.class)));
              }
              context.getBean(ThreadsTest.Listening.class).done.countDown();

              assertThat(Apps.heard(context)).hasSize(2 * 6);
            });
  }

  @Test
  void eventAfterACommitIsStoredThoughHibernateHasGivenItsConnectionBack() {
    TransactionsTest.app(true, Legacy.class)
        .withPropertyValues(
            "belfry.outbox.schemas=order",
            "belfry.outbox.deliver=false",
            "spring.jpa.properties.hibernate.connection.handling_mode=DELAYED_ACQUISITION_AND_RELEASE_AFTER_TRANSACTION")
        .run(
            context -> {
              context
                  .getBean(TransactionTemplate.class)
                  .executeWithoutResult(
                      status -> {
                        context.getBean(OrderEvents.class).placed(1);
                        context.publishEvent(new Signal("listener"));
                      });

              assertThat(count(context, "belfry_outbox")).isEqualTo(2);
            });
  }

  @Test
  void oneBulkImportIsSlowedAndNotRefused() {
    Apps.with(Audit.class)
        .withPropertyValues("belfry.events.queue-capacity=5")
        .run(
            context -> {
              for (int batch = 0; batch < 3; batch++) {
                context
                    .getBean(TransactionTemplate.class)
                    .executeWithoutResult(
                        status ->
                            IntStream.range(0, 100)
                                .forEach(context.getBean(OrderEvents.class)::placed));
              }
              assertThat(Apps.heard(context)).hasSize(300);
            });
  }

  static class Ledger {
    @Autowired JdbcTemplate jdbc;

    @Transactional(propagation = Propagation.REQUIRES_NEW)
    @ExactlyOnce("ledger")
    @On(events = OrderEvents.class, value = "order.placed")
    void book(int number) {
      jdbc.update("INSERT INTO purchase VALUES (?)", number);
      if (jdbc.queryForObject("VALUES NEXT VALUE FOR calls", Long.class) == 1) {
        throw new IllegalStateException("rolls the first back");
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void exactlyOnceListenerTakesEffectOnceThoughItsEventComesAgain(boolean jpa) {
    TransactionsTest.app(jpa, Ledger.class)
        .withPropertyValues("belfry.outbox.schemas=order", "belfry.outbox.first-pause=1ms")
        .run(
            context -> {
              createPurchases(context);
              context.getBean(JdbcTemplate.class).execute("CREATE SEQUENCE calls");
              List<Throwable> failures = new CopyOnWriteArrayList<>();
              context.getBean(Bus.class).onError(failure -> failures.add(failure.cause()));
              context
                  .getBean(OrderEventsEmitter.class)
                  .on("order.placed", event -> Objects.checkIndex(3, event.attempt()));

              context
                  .getBean(TransactionTemplate.class)
                  .executeWithoutResult(status -> context.getBean(OrderEvents.class).placed(7));

              Waiting.until(() -> count(context, "belfry_outbox") == 0);
              assertThat(count(context, "purchase")).isOne();
              assertThat(failures)
                  .as("the first call, and three attempts of the other listener")
                  .hasSize(4);
              assertThatThrownBy(() -> context.getBean(Ledger.class).book(8))
                  .hasMessageContaining("only the bus may call it");
            });
  }

  static class NoTransaction {
    @ExactlyOnce("ledger")
    @On(events = OrderEvents.class, value = "order.placed")
    void book(Event<OrderEventsPayload.Placed> event) {}
  }

  @Test
  void exactlyOnceThatCannotHoldFailsTheStartAndOtherApplicationsGetNoInbox() {
    Apps.with(NoTransaction.class)
        .run(
            context ->
                assertThat(context).getFailure().hasStackTraceContaining("must be @Transactional"));
    Apps.with(NoTransaction.class)
        .withClassLoader(new FilteredClassLoader(Inbox.class))
        .run(
            context ->
                assertThat(context).getFailure().hasStackTraceContaining("needs belfry-outbox"));
    Apps.with()
        .run(
            context ->
                assertThatThrownBy(() -> count(context, "belfry_inbox"))
                    .hasStackTraceContaining("not found"));
  }

  @Test
  void pausedContextLeavesTheOutboxsEventsAlone() {
    ApplicationContextRunner app =
        Apps.with(ListenersTest.Mailer.class)
            .withPropertyValues(
                "belfry.outbox.schemas=order", "spring.datasource.url=jdbc:h2:mem:paused");
    app.run(
        paused -> {
          paused.pause();
          app.run(
              running -> {
                for (int n = 0; n < 20; n++) {
                  paused
                      .getBean(TransactionTemplate.class)
                      .executeWithoutResult(status -> paused.getBean(OrderEvents.class).placed(1));
                }
                Waiting.until(() -> running.getBean(Heard.class).size() == 20);
              });
          assertThat(paused.getBean(Heard.class)).isEmpty();

          paused.restart();
          paused
              .getBean(TransactionTemplate.class)
              .executeWithoutResult(status -> paused.getBean(OrderEvents.class).placed(2));
          Waiting.until(() -> paused.getBean(Heard.class).contains("mail 2"));
          paused.pause();
        });
  }
}
