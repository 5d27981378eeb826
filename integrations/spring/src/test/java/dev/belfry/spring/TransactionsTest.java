package dev.belfry.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.zaxxer.hikari.HikariDataSource;
import dev.belfry.annotations.On;
import dev.belfry.outbox.Outbox;
import dev.belfry.spring.Apps.Heard;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.annotation.PostConstruct;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Id;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

/** Events and Spring's transactions, under JDBC and JPA. */
class TransactionsTest {
  static ApplicationContextRunner app(boolean jpa, Class<?>... beans) {
    return jpa
        ? Apps.with(beans)
            .withPropertyValues(
                "spring.autoconfigure.exclude=", "spring.jpa.hibernate.ddl-auto=create")
        : Apps.with(beans);
  }

  @Entity(name = "Purchase")
  static class Purchase {
    @Id int id;
  }

  static class Shop {
    @Autowired OrderEvents orders;
    @Autowired ObjectProvider<EntityManager> entities;

    @Transactional
    void place(int number, Runnable then) {
      entities.ifUnique(
          manager -> {
            Purchase purchase = new Purchase();
            purchase.id = number;
            manager.persist(purchase);
          });
      orders.placed(number);
      then.run();
    }
  }

  static class Shipping {
    @Autowired Heard heard;
    @Autowired JdbcTemplate jdbc;

    @Transactional
    @On(events = OrderEvents.class, value = "order.placed", afterCommit = true)
    void ship(int number) {
      jdbc.update("INSERT INTO shipments VALUES (?)", number);
      heard.add("ship " + number);
    }
  }

  private static void placeAndRollBack(ConfigurableApplicationContext context, int number) {
    Runnable refuse =
        () -> {
          // Time for a queued listener to do its harm.
          assertThat(Apps.heard(context)).doesNotContain("ship " + number);
          throw new UnsupportedOperationException("refused");
        };
    assertThatThrownBy(() -> context.getBean(Shop.class).place(number, refuse))
        .hasMessage("refused");
  }

  private static JdbcTemplate shipments(ConfigurableApplicationContext context) {
    JdbcTemplate jdbc = context.getBean(JdbcTemplate.class);
    jdbc.execute("CREATE TABLE shipments (number INTEGER)");
    return jdbc;
  }

  @ParameterizedTest
  @CsvSource({"false, false", "false, true", "true, true"})
  void listenerCommitsNoRowForAnOrderThatRolledBack(boolean jpa, boolean asynchronous) {
    app(jpa, Shop.class, Shipping.class)
        .withPropertyValues("belfry.events.asynchronous=" + asynchronous)
        .run(
            context -> {
              JdbcTemplate jdbc = shipments(context);

              placeAndRollBack(context, 1);
              context.getBean(Shop.class).place(2, () -> {});

              assertThat(Apps.heard(context)).containsExactly("ship 2");
              assertThat(jdbc.queryForList("SELECT number FROM shipments", Integer.class))
                  .containsExactly(2);
            });
  }

  @Test
  void eventOfANestedTransactionThatRolledBackIsNotHeard() {
    app(false, Shop.class, Shipping.class)
        .run(
            context -> {
              shipments(context);
              TransactionTemplate nested =
                  new TransactionTemplate(context.getBean(PlatformTransactionManager.class));
              nested.setPropagationBehavior(TransactionTemplate.PROPAGATION_NESTED);

              context
                  .getBean(Shop.class)
                  .place(
                      1,
                      () ->
                          nested.executeWithoutResult(
                              status -> {
                                context.getBean(OrderEvents.class).placed(2);
                                status.setRollbackOnly();
                              }));

              assertThat(Apps.heard(context)).containsExactly("ship 1");
            });
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void plainEmitIsStoredInTheTransaction(boolean jpa) {
    app(jpa, Shop.class, ListenersTest.Mailer.class)
        .withPropertyValues("belfry.outbox.schemas[0]=order")
        .run(
            context -> {
              Heard heard = context.getBean(Heard.class);
              JdbcTemplate jdbc = context.getBean(JdbcTemplate.class);

              placeAndRollBack(context, 1);
              context
                  .getBean(Shop.class)
                  .place(
                      2,
                      () -> {
                        assertThat(
                                jdbc.queryForList(
                                    "SELECT event_key FROM belfry_outbox", String.class))
                            .containsExactly("2");
                        assertThat(heard).isEmpty();
                      });

              await().until(() -> context.getBean(Outbox.class).backlog().size() == 0);
              context.getBean(OrderEvents.class).placed(3);
              assertThat(heard).containsExactly("mail 2", "mail 3");
              if (jpa) {
                assertThat(jdbc.queryForList("SELECT id FROM purchase", Integer.class))
                    .containsExactly(2);
              }
            });
  }

  static class Threads {
    final Set<Thread> seen = ConcurrentHashMap.newKeySet();

    @On(events = OrderEvents.class, value = "order.placed")
    void note(int number) {
      seen.add(Thread.currentThread());
    }
  }

  @ParameterizedTest
  @CsvSource({"spring.datasource.hikari.maximum-pool-size=5, 2", "belfry.outbox.threads=7, 7"})
  void outboxHasTheThreadsThatItsPoolHasRoomForAndTheTablesThatItIsGiven(
      String property, int threads) {
    app(false, Shop.class, Threads.class)
        .withPropertyValues(
            property,
            "belfry.outbox.schemas=order",
            "belfry.database.schema=public",
            "belfry.database.table-prefix=shop_",
            "belfry.database.statement-timeout=20s")
        .run(
            context -> {
              IntStream.range(0, 30).forEach(n -> context.getBean(Shop.class).place(n, () -> {}));

              JdbcTemplate jdbc = context.getBean(JdbcTemplate.class);
              await().until(() -> jdbc.queryForList("SELECT id FROM shop_outbox").isEmpty());
              assertThat(context.getBean(Threads.class).seen).hasSize(threads);
            });
  }

  record Seeder(Shop shop) {
    @PostConstruct
    void seed() {
      shop.place(1, () -> {});
    }
  }

  @Test
  void emitAtTheStartOrAfterACommitIsStoredAndShows() {
    app(false, Seeder.class, Shop.class, ListenersTest.Mailer.class)
        .withPropertyValues(
            "belfry.outbox.schemas=OrderEvents",
            "belfry.outbox.deliver=false",
            "spring.datasource.hikari.auto-commit=false")
        .run(
            context -> {
              TransactionSynchronization late =
                  new TransactionSynchronization() {
                    @Override
                    public void afterCommit() {
                      context.getBean(OrderEvents.class).placed(3);
                    }
                  };
              context
                  .getBean(Shop.class)
                  .place(2, () -> TransactionSynchronizationManager.registerSynchronization(late));

              HealthIndicator health =
                  context.getBean("outboxHealthIndicator", HealthIndicator.class);
              assertThat(health.health().getDetails()).containsEntry("backlog", 3L);
              assertThat(
                      context
                          .getBean(MeterRegistry.class)
                          .get("belfry.outbox.backlog")
                          .gauge()
                          .value())
                  .isEqualTo(3);
              assertThat(Apps.heard(context)).isEmpty();

              context.getBean(HikariDataSource.class).close();
              assertThat(health.health().getStatus()).hasToString("DOWN");
            });
  }

  @Test
  void settingsThatCannotHoldFailTheStart() {
    Apps.with()
        .withPropertyValues("belfry.outbox.schemas=orders")
        .run(
            context ->
                assertThat(context)
                    .getFailure()
                    .hasStackTraceContaining(
                        "belfry.outbox.schemas names 'orders', which is no schema"));
    Apps.with()
        .withPropertyValues("belfry.outbox.schemas=order")
        .withClassLoader(new FilteredClassLoader(Outbox.class))
        .run(context -> assertThat(context).getFailure().hasStackTraceContaining("belfry-outbox"));
    Apps.with()
        .withPropertyValues("belfry.nats.send=order")
        .run(
            context ->
                assertThat(context).getFailure().hasStackTraceContaining("Set belfry.nats.url"));
  }
}
