package dev.belfry.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.belfry.annotations.Events;
import dev.belfry.annotations.On;
import dev.belfry.events.Bus;
import dev.belfry.events.Subscription;
import dev.belfry.spring.Apps.Heard;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationFilter;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.LazyInitializationBeanFactoryPostProcessor;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** Beans with {@code @On} methods, from the start to the shutdown. */
@ExtendWith(OutputCaptureExtension.class)
class ListenersTest {
  record Mailer(Heard heard) {
    @On(events = OrderEvents.class, value = "order.placed")
    void mail(int number) {
      heard.add("mail " + number);
    }

    @On(events = OrderEvents.class, value = "order.quote")
    String quote(int number) {
      return "quote " + number;
    }
  }

  @Test
  void serviceThatNobodySubscribedHearsEvenIfBeansAreLazy() {
    Apps.with(Mailer.class)
        .withInitializer(
            context ->
                context.addBeanFactoryPostProcessor(
                    new LazyInitializationBeanFactoryPostProcessor()))
        .run(
            context -> {
              context.getBean(OrderEvents.class).placed(1);
              context.getBean(OrderEventsEmitter.class).emit().placed(2);

              assertThat(Apps.heard(context)).containsExactly("mail 1", "mail 2");
            });
  }

  record Importer(OrderEvents orders, Heard heard) {
    @PostConstruct
    void load() {
      orders.placed(1);
      orders.placed(2);
    }
  }

  @Test
  void earlyEventsAreHeardWhateverTheSeparators() {
    Apps.with(Importer.class, Mailer.class)
        .withBean(BusCustomizer.class, () -> bus -> bus.separators(":"))
        .run(context -> assertThat(Apps.heard(context)).containsExactly("mail 1", "mail 2"));
  }

  record Asker(OrderEvents orders, Heard heard) {
    @PostConstruct
    void ask() {
      heard.add(orders.quote(7));
    }
  }

  /** It cannot be made until the importer has emitted, and its bean's type hides its method. */
  static class Hidden {
    record Auditor(Importer importer) {
      @On(events = OrderEvents.class, value = "order.placed")
      void audit(int number) {
        importer.heard.add("audit " + number);
      }
    }

    @Bean
    Object auditor(Importer importer) {
      return new Auditor(importer);
    }
  }

  @Test
  void whatIsEmittedWhileBeansAreMadeIsHeardByAll() {
    Apps.with(Asker.class, Importer.class, Hidden.class, Mailer.class)
        .run(
            context ->
                assertThat(Apps.heard(context))
                    .containsExactly("quote 7", "mail 1", "audit 1", "mail 2", "audit 2"));
  }

  static class Ledger {
    @Autowired Heard heard;
    @Autowired Bus bus;

    @PostConstruct
    void subscribeItself() {
      ListenersTest_LedgerListeners.subscribe(this, bus);
    }

    @Transactional
    @On(events = OrderEvents.class, value = "order.placed")
    void book(int number) {
      heard.add(
          "in a transaction: " + TransactionSynchronizationManager.isActualTransactionActive());
    }
  }

  static class Heir extends Ledger {}

  @ParameterizedTest
  @ValueSource(classes = {Ledger.class, Heir.class})
  void beanIsCalledOnceAndThroughItsProxyThoughItSubscribedItself(Class<?> bean) {
    Apps.with(bean)
        .run(
            context -> {
              context.getBean(OrderEvents.class).placed(1);

              assertThat(Apps.heard(context)).containsExactly("in a transaction: true");
            });
  }

  static class Slow implements SmartLifecycle {
    @Autowired Heard heard;
    @Autowired OrderEvents orders;
    private volatile boolean running;

    @On(events = OrderEvents.class, value = "order.placed")
    void work(int number) {
      LockSupport.parkNanos(5_000_000);
      heard.add(running ? "running" : "stopped");
    }

    @PreDestroy
    void destroy() {
      heard.add("destroyed");
    }

    @Override
    public void start() {
      running = true;
    }

    @Override
    public void stop() {
      running = false;
      orders.placed(-1);
    }

    @Override
    public boolean isRunning() {
      return running;
    }

    @Override
    public int getPhase() {
      return 0;
    }
  }

  @Test
  void queuedEventsAreHeardBeforeTheirListenerIsStoppedOrDestroyed() {
    Apps.with(Slow.class)
        .withPropertyValues("belfry.events.asynchronous=true")
        .run(
            context -> {
              Heard heard = context.getBean(Heard.class);
              IntStream.range(0, 50).forEach(context.getBean(OrderEvents.class)::placed);

              context.close();

              assertThat(heard).hasSize(52).endsWith("running", "stopped", "destroyed");
            });
  }

  @Test
  void contextThatIsStoppedAndStartedGoesOn() {
    Apps.with(Mailer.class)
        .run(
            context -> {
              context.stop();
              context.start();
              context.getBean(OrderEvents.class).placed(1);

              assertThat(Apps.heard(context)).containsExactly("mail 1");
            });
  }

  @Test
  void ownBeansWin() {
    Bus own = Bus.create();
    OrderEvents silent = OrderEventsEmitter.create().emit();
    Apps.with(Mailer.class)
        .withBean(Bus.class, () -> own)
        .withBean(OrderEvents.class, () -> silent)
        .run(
            context -> {
              context.getBean(OrderEvents.class).placed(1);
              OrderEventsEmitter.of(own).emit().placed(2);

              assertThat(context.getBean(OrderEventsEmitter.class).bus()).isSameAs(own);
              assertThat(Apps.heard(context)).containsExactly("mail 2");
            });
  }

  @Events("more")
  interface MoreEvents extends OrderEvents {}

  @Test
  void schemaThatAnotherExtendsKeepsItsOwnBean() {
    Apps.with(Importer.class)
        .run(
            context -> {
              assertThat(context.getBean(Importer.class).orders)
                  .isSameAs(context.getBean(OrderEventsEmitter.class).emit());
              assertThat(context.getBean(MoreEvents.class)).isNotNull();
            });
  }

  @Test
  void childContextTakesOnlyItsOwnListenersWithIt() {
    Apps.with(Mailer.class)
        .run(
            parent -> {
              Apps.with(Mailer.class)
                  .withParent(parent)
                  .run(child -> child.getBean(OrderEvents.class).placed(1));
              parent.getBean(OrderEvents.class).placed(2);

              assertThat(Apps.heard(parent)).containsExactly("mail 1", "mail 2");
              assertThat(parent.getBean(Bus.class).listeners("order.placed")).hasSize(1);
            });
  }

  static class Obscure {
    @Bean
    @Lazy
    Object lazy(Heard heard) {
      return new Mailer(heard);
    }

    @Bean
    FactoryBean<Record> factory(Heard heard) {
      return new FactoryBean<>() {
        @Override
        public Record getObject() {
          return new Mailer(heard);
        }

        @Override
        public Class<?> getObjectType() {
          return Record.class;
        }
      };
    }

    @Bean
    Subscription byHand(@Qualifier("factory") Record product, Bus bus) {
      return ListenersTest_MailerListeners.subscribe((Mailer) product, bus);
    }
  }

  @Test
  void beansWhoseTypeHidesTheirMethodsHearOnceFromWhenTheyAreMade(CapturedOutput output) {
    Apps.with(Obscure.class)
        .run(
            context -> {
              context.getBean(OrderEvents.class).placed(1);
              context.getBean("lazy");
              context.getBean(OrderEvents.class).placed(2);

              assertThat(Apps.heard(context)).containsExactly("mail 1", "mail 2", "mail 2");
              assertThat(output).contains("The lazy bean 'lazy'");
            });
  }

  @Test
  void taskThatTheShutdownAwaitsCanStillEmit() {
    Apps.with(Mailer.class)
        .withPropertyValues(
            "spring.task.execution.shutdown.await-termination=true",
            "spring.task.execution.shutdown.await-termination-period=30s")
        .run(
            context -> {
              Heard heard = context.getBean(Heard.class);
              OrderEvents orders = context.getBean(OrderEvents.class);
              ThreadPoolTaskExecutor tasks = context.getBean(ThreadPoolTaskExecutor.class);
              tasks.execute(
                  () -> {
                    await().until(tasks.getThreadPoolExecutor()::isShutdown);
                    orders.placed(1);
                  });

              context.close();

              assertThat(heard).containsExactly("mail 1");
            });
  }

  record Filter(OrderEvents orders) implements ObservationFilter {
    @Override
    public Observation.Context map(Observation.Context context) {
      return context;
    }
  }

  @Test
  void partOfTheObservationRegistryMayNeedTheBus() {
    Apps.with(Filter.class, Mailer.class).run(context -> assertThat(context).hasNotFailed());
  }

  @Test
  void emitterOnAnotherBusIsWarnedOf(CapturedOutput output) {
    Apps.with(Mailer.class)
        .withBean("apart", OrderEventsEmitter.class, OrderEventsEmitter::create)
        .run(context -> assertThat(output).contains("'apart' is not on the Bus bean"));
  }

  @Test
  void prototypeIsWarnedOf(CapturedOutput output) {
    Apps.with()
        .withBean(
            "each",
            Mailer.class,
            () -> new Mailer(new Heard()),
            definition -> definition.setScope("prototype"))
        .run(context -> assertThat(output).contains("'each' has @On methods but is no singleton"));
  }

  @Test
  void propertiesAndCustomisersSetTheBusAndMetersAreOn() {
    Apps.with(Mailer.class)
        .withPropertyValues("belfry.events.history=5", "belfry.events.observe-listeners=true")
        .withBean(BusCustomizer.class, () -> bus -> bus.name("shop"))
        .run(
            context -> {
              context.getBean(OrderEvents.class).placed(1);

              MeterRegistry meters = context.getBean(MeterRegistry.class);
              assertThat(context.getBean(Bus.class).history("**")).hasSize(1);
              assertThat(
                      meters
                          .get("belfry.events.emitted")
                          .tags("bus", "shop", "event", "order.placed")
                          .functionCounter()
                          .count())
                  .isOne();
              assertThat(
                      meters
                          .get("belfry.events.listener")
                          .tag("listener", "Mailer.mail(int)")
                          .timer()
                          .count())
                  .isOne();
            });
  }

  @Test
  void propertiesHaveMetadata() throws IOException {
    assertThat(
            Files.readString(Path.of("target/classes/META-INF/spring-configuration-metadata.json")))
        .contains(
            "belfry.events.asynchronous",
            "Whether emit() queues",
            "belfry.http.defaults.retry.retries",
            "belfry.http.clients",
            "belfry.outbox.schemas",
            "belfry.nats.durable");
  }
}
