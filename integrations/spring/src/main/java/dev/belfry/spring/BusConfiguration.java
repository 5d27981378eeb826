package dev.belfry.spring;

import dev.belfry.events.Bus;
import dev.belfry.events.TransactionHook;
import dev.belfry.micrometer.BusMetrics;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.Objects;
import java.util.Optional;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.task.TaskDecorator;
import org.springframework.transaction.support.TransactionSynchronization;

/** The bus, its listeners and its life cycle. */
@Configuration(proxyBeanMethods = false)
class BusConfiguration {
  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(TransactionSynchronization.class)
  static class WithTransactions {
    @Bean
    static TransactionManagers belfryTransactionManagers() {
      return new TransactionManagers();
    }

    @Bean
    @ConditionalOnMissingBean
    TransactionHook belfryTransactions() {
      return new SpringTransactions();
    }
  }

  @Bean
  @ConditionalOnMissingBean
  Bus belfryBus(
      EventsProperties settings,
      ConfigurableApplicationContext beans,
      ObjectProvider<TaskDecorator> decorators,
      ObjectProvider<TransactionHook> transactions,
      ObjectProvider<BusCustomizer> customizers) {
    Bus.Builder bus =
        Bus.builder()
            .errorPolicy(settings.errorPolicy())
            .queue(settings.queueCapacity(), settings.overflow())
            .closeTimeout(settings.closeTimeout())
            .context(new ThreadContext(Objects.requireNonNull(beans.getClassLoader()), decorators));
    ListenerThreads.configure(bus, beans);
    if (settings.asynchronous()) {
      bus.asynchronous();
    }
    if (settings.copies()) {
      bus.copies();
    }
    if (settings.lenient()) {
      bus.lenient();
    }
    Optional.ofNullable(settings.history()).ifPresent(bus::history);
    Optional.ofNullable(settings.maxNesting())
        .filter(depth -> depth != 0)
        .ifPresent(bus::maxNesting);
    if (Objects.requireNonNullElse(
        settings.statistics(),
        beans.getBeanNamesForType(MeterRegistry.class, true, false).length > 0)) {
      bus.statistics();
    }
    transactions.ifUnique(bus::transactions);
    if (LazyObservations.arePossible(beans)) {
      bus.trace(LazyObservations.traces(beans));
      if (settings.observeListeners()) {
        bus.observer(LazyObservations.listeners(beans));
      }
    }
    customizers.orderedStream().forEach(customizer -> customizer.customize(bus));
    return bus.build();
  }

  @Bean
  MeterBinder belfryBusMetrics(Bus bus) {
    return registry -> {
      try {
        BusMetrics.of(bus).bindTo(registry);
      } catch (IllegalStateException noStatistics) {
        LogFactory.getLog(BusConfiguration.class)
            .info("Events get no meters. " + noStatistics.getMessage());
      }
    };
  }

  @Bean
  Emitters belfryEmitters(Bus bus, Index index, ObjectProvider<TransactionHook> transactions) {
    return new Emitters(bus, index, transactions.getIfUnique(() -> action -> false));
  }

  @Bean
  StartUp belfryStartUp(ConfigurableListableBeanFactory beans) {
    return new StartUp(beans);
  }

  @Bean
  Phases belfryPhases(
      ConfigurableApplicationContext context,
      Bus bus,
      ObjectProvider<Carrier> carriers,
      EventsProperties settings) {
    return new Phases(context, bus, carriers.orderedStream().toList(), settings.closeTimeout());
  }

  @Bean
  SmartLifecycle belfryIntake(Phases phases) {
    return phases.intake();
  }

  @Bean
  SmartLifecycle belfryEnding(Phases phases) {
    return phases.ending();
  }
}
