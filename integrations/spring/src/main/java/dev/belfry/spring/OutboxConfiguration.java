package dev.belfry.spring;

import dev.belfry.codec.Codec;
import dev.belfry.micrometer.OutboxMetrics;
import dev.belfry.outbox.Backlog;
import dev.belfry.outbox.Outbox;
import dev.belfry.outbox.OutboxException;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.Collections;
import java.util.List;
import javax.sql.DataSource;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.PropertyMapper;
import org.springframework.boot.health.autoconfigure.contributor.ConditionalOnEnabledHealthIndicator;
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
  @Bean
  @ConditionalOnMissingBean
  @DependsOnDatabaseInitialization
  Outbox belfryOutbox(
      OutboxProperties settings,
      DatabaseProperties database,
      DataSource dataSource,
      Codec codec,
      Emitters emitters,
      ObjectProvider<OutboxCustomizer> customizers) {
    DataSource source = TransactionConnections.bare(dataSource);
    Outbox.Builder outbox =
        Outbox.builder(source)
            .codec(codec)
            .fitThreadsToPool()
            .transactions(new TransactionConnections(source))
            .backoff(
                settings.firstPause(),
                Collections.max(List.of(settings.firstPause(), settings.longestPause())));
    emitters.named(settings.schemas(), "belfry.outbox.schemas").forEach(outbox::share);
    PropertyMapper map = PropertyMapper.get();
    map.from(settings.checkTablesOnly()).whenTrue().toCall(outbox::checkTablesOnly);
    map.from(settings.threads()).to(outbox::threads);
    map.from(settings.maxDeliveries()).to(outbox::maxDeliveries);
    map.from(settings.lease()).to(outbox::lease);
    map.from(settings.pollInterval()).to(outbox::pollInterval);
    map.from(settings.keepFinished()).to(outbox::keepFinished);
    map.from(settings.closeTimeout()).to(outbox::closeTimeout);
    map.from(database.schema()).to(outbox::schema);
    map.from(database.tablePrefix()).to(outbox::tablePrefix);
    map.from(database.statementTimeout()).to(outbox::statementTimeout);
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
    return new Carrier(settings.deliver() ? outbox::start : () -> {}, outbox::close, () -> {});
  }

  @Bean
  MeterBinder belfryOutboxMetrics(Outbox outbox) {
    return OutboxMetrics.of(outbox);
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(HealthIndicator.class)
  @ConditionalOnEnabledHealthIndicator("outbox")
  static class WithHealth {
    /** Dead letters need an operator and not a restart, so they leave it up. */
    @Bean
    @ConditionalOnMissingBean(name = "outboxHealthIndicator")
    HealthIndicator outboxHealthIndicator(Outbox outbox) {
      return () -> {
        try {
          Backlog backlog = outbox.backlog();
          return Health.up()
              .withDetail("backlog", backlog.size())
              .withDetail("age", backlog.age().toString())
              .withDetail("deadLetters", backlog.deadLetters())
              .build();
        } catch (OutboxException e) {
          return Health.down(e).build();
        }
      };
    }
  }
}
