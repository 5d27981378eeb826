package dev.belfry.spring;

import dev.belfry.codec.Codec;
import dev.belfry.micrometer.OutboxMetrics;
import dev.belfry.outbox.Backlog;
import dev.belfry.outbox.Outbox;
import dev.belfry.outbox.OutboxException;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import javax.sql.DataSource;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnExpression;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.sql.init.dependency.DependsOnDatabaseInitialization;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.jdbc.datasource.ConnectionHolder;

/** The outbox, if a property names a schema for it. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass({Outbox.class, ConnectionHolder.class})
@Conditional(NamesASchema.ForTheOutbox.class)
class OutboxConfiguration {
  private static final String HEALTH_IS_ON =
      "${management.health.outbox.enabled:${management.health.defaults.enabled:true}}";

  @Bean
  @ConditionalOnMissingBean
  @DependsOnDatabaseInitialization
  Outbox belfryOutbox(
      OutboxProperties settings,
      DatabaseProperties database,
      DataSource dataSource,
      ListableBeanFactory beans,
      TransactionManagers managers,
      Codec codec,
      Emitters emitters,
      ObjectProvider<OutboxCustomizer> customizers) {
    BoundConnections connections = new BoundConnections(dataSource, beans);
    OutboxWrites writes = new OutboxWrites(connections);
    managers.add(writes);
    Outbox.Builder outbox =
        Outbox.builder(connections.source)
            .codec(codec)
            .fitThreadsToPool()
            .writeThrough(writes)
            .backoff(
                settings.firstPause(),
                Collections.max(List.of(settings.firstPause(), settings.longestPause())));
    emitters.named(settings.schemas(), "belfry.outbox.schemas").forEach(outbox::share);
    if (settings.checkTablesOnly()) {
      outbox.checkTablesOnly();
    }
    Optional.ofNullable(settings.threads()).ifPresent(outbox::threads);
    Optional.ofNullable(settings.maxDeliveries()).ifPresent(outbox::maxDeliveries);
    Optional.ofNullable(settings.lease()).ifPresent(outbox::lease);
    Optional.ofNullable(settings.pollInterval()).ifPresent(outbox::pollInterval);
    Optional.ofNullable(settings.keepFinished()).ifPresent(outbox::keepFinished);
    Optional.ofNullable(settings.closeTimeout()).ifPresent(outbox::closeTimeout);
    Optional.ofNullable(database.schema()).ifPresent(outbox::schema);
    Optional.ofNullable(database.tablePrefix()).ifPresent(outbox::tablePrefix);
    Optional.ofNullable(database.statementTimeout()).ifPresent(outbox::statementTimeout);
    customizers.orderedStream().forEach(customizer -> customizer.customize(outbox));
    return outbox.build();
  }

  /** A closed outbox still stores what is emitted in a transaction. */
  @Bean
  Carrier belfryOutboxCarrier(Outbox outbox, OutboxProperties settings, ListableBeanFactory beans) {
    if (!beans.containsBean("belfryOutbox")) {
      LogFactory.getLog(OutboxConfiguration.class)
          .warn(
              "The application has an Outbox bean of its own. Unless it was built with transactions(...), an emit in @Transactional is not stored. An OutboxCustomizer can change the starter's outbox in its place.");
    }
    return new Carrier(
        settings.deliver() ? outbox::start : () -> {}, outbox::pause, outbox::close, () -> {});
  }

  @Bean
  MeterBinder belfryOutboxMetrics(Outbox outbox) {
    return OutboxMetrics.of(outbox);
  }

  /** Dead letters need an operator and not a restart, so they leave it up. */
  private static HealthState healthOf(Outbox outbox) {
    try {
      Backlog backlog = outbox.backlog();
      return new HealthState(
          true,
          new TreeMap<>(
              Map.of(
                  "backlog",
                  backlog.size(),
                  "age",
                  backlog.age().toString(),
                  "deadLetters",
                  backlog.deadLetters())));
    } catch (OutboxException e) {
      return new HealthState(false, Map.of("error", e.toString()));
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(HealthIndicator.class)
  @ConditionalOnExpression(HEALTH_IS_ON)
  static class WithHealth {
    @Bean
    @ConditionalOnMissingBean(name = "outboxHealthIndicator")
    HealthIndicator outboxHealthIndicator(Outbox outbox) {
      return () -> {
        HealthState state = healthOf(outbox);
        return Health.status(state.status()).withDetails(state.details()).build();
      };
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = Boot3Indicator.INDICATOR)
  @ConditionalOnExpression(HEALTH_IS_ON)
  static class WithBoot3Health {
    @Bean
    @ConditionalOnMissingBean(name = "outboxHealthIndicator")
    static Boot3Indicator outboxHealthIndicator(ObjectProvider<Outbox> outbox) {
      return new Boot3Indicator(() -> healthOf(outbox.getObject()));
    }
  }
}
