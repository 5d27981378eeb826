package dev.belfry.spring;

import dev.belfry.events.Bus;
import dev.belfry.events.TransactionHook;
import dev.belfry.micrometer.BusMetrics;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.Objects;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.PropertyMapper;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** The bus, its listeners and its life cycle. */
@Configuration(proxyBeanMethods = false)
class BusConfiguration {
  @Bean
  @ConditionalOnMissingBean
  @ConditionalOnClass(name = "org.springframework.transaction.support.TransactionSynchronization")
  TransactionHook belfryTransactions() {
    return new SpringTransactions();
  }

  @Bean
  @ConditionalOnMissingBean
  Bus belfryBus(
      EventsProperties settings,
      ListableBeanFactory beans,
      ObjectProvider<TransactionHook> transactions,
      ObjectProvider<BusCustomizer> customizers) {
    Bus.Builder bus =
        Bus.builder()
            .errorPolicy(settings.errorPolicy())
            .queue(settings.queueCapacity(), settings.overflow())
            .closeTimeout(settings.closeTimeout());
    PropertyMapper map = PropertyMapper.get();
    map.from(settings.asynchronous()).whenTrue().toCall(bus::asynchronous);
    map.from(settings.copies()).whenTrue().toCall(bus::copies);
    map.from(settings.lenient()).whenTrue().toCall(bus::lenient);
    map.from(settings.history()).to(bus::history);
    map.from(settings.maxNesting()).when(depth -> depth != 0).to(bus::maxNesting);
    if (Objects.requireNonNullElse(
        settings.statistics(),
        beans.getBeanNamesForType(MeterRegistry.class, true, false).length > 0)) {
      bus.statistics();
    }
    transactions.ifUnique(bus::transactions);
    if (LazyObservations.arePossible(beans)) {
      bus.trace(LazyObservations.traces(beans));
      map.from(settings.observeListeners())
          .whenTrue()
          .toCall(() -> bus.observer(LazyObservations.listeners(beans)));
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
