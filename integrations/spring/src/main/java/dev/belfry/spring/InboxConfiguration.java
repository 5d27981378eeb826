package dev.belfry.spring;

import dev.belfry.outbox.Inbox;
import java.util.Objects;
import java.util.Optional;
import javax.sql.DataSource;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnSingleCandidate;
import org.springframework.boot.sql.init.dependency.DependsOnDatabaseInitialization;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.jdbc.datasource.ConnectionHolder;

/** The inbox. It is lazy, so an application that does not use it gets no tables. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass({Inbox.class, ConnectionHolder.class})
@ConditionalOnSingleCandidate(DataSource.class)
class InboxConfiguration {
  static final String ADVICE = "belfryExactlyOnce";

  @Bean
  @Lazy
  @ConditionalOnMissingBean
  @DependsOnDatabaseInitialization
  Inbox belfryInbox(
      InboxProperties settings,
      OutboxProperties outbox,
      DatabaseProperties database,
      DataSource dataSource,
      ListableBeanFactory beans) {
    Inbox.Builder inbox =
        Inbox.builder(new BoundConnections(dataSource, beans).source).keepFor(settings.keepFor());
    if (Objects.requireNonNullElse(settings.checkTablesOnly(), outbox.checkTablesOnly())) {
      inbox.checkTablesOnly();
    }
    Optional.ofNullable(database.schema()).ifPresent(inbox::schema);
    Optional.ofNullable(database.tablePrefix()).ifPresent(inbox::tablePrefix);
    Optional.ofNullable(database.statementTimeout()).ifPresent(inbox::statementTimeout);
    return inbox.build();
  }

  @Bean(ADVICE)
  static ExactlyOnceAdvice belfryExactlyOnce(ListableBeanFactory beans) {
    return new ExactlyOnceAdvice(beans);
  }
}
