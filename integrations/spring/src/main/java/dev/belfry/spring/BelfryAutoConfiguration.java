package dev.belfry.spring;

import dev.belfry.codec.Codec;
import dev.belfry.jackson.JacksonCodec;
import java.util.stream.Stream;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;
import tools.jackson.databind.json.JsonMapper;

/** Makes the bus, the emitters and the clients beans, and subscribes the beans that listen. */
@AutoConfiguration(
    afterName = {
      "org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration",
      "org.springframework.boot.micrometer.metrics.autoconfigure.CompositeMeterRegistryAutoConfiguration"
    })
@EnableConfigurationProperties({
  EventsProperties.class,
  HttpProperties.class,
  OutboxProperties.class,
  DatabaseProperties.class,
  NatsProperties.class
})
@Import({
  BusConfiguration.class,
  HttpConfiguration.class,
  OutboxConfiguration.class,
  NatsConfiguration.class,
  GeneratedBeans.class
})
public final class BelfryAutoConfiguration {
  BelfryAutoConfiguration() {}

  /** Boot's own mapper, for HTTP bodies and for messages. */
  @Bean
  @ConditionalOnMissingBean
  Codec belfryCodec(ObjectProvider<JsonMapper> mappers) {
    JsonMapper mapper = mappers.getIfUnique();
    return mapper == null ? JacksonCodec.create() : JacksonCodec.create(mapper);
  }

  /** Refuses settings that would be ignored. */
  @Bean
  @Lazy(false)
  InitializingBean belfrySettingsCheck(
      ConfigurableListableBeanFactory beans,
      Index index,
      HttpProperties http,
      OutboxProperties outbox,
      NatsProperties nats) {
    return () -> {
      Clients.checkNames(http, index);
      if (!outbox.schemas().isEmpty() && !beans.containsBean("belfryOutboxCarrier")) {
        throw new IllegalStateException(
            "belfry.outbox.schemas is set, so belfry-outbox and spring-boot-starter-jdbc or JPA must be on the class path.");
      }
      if (Stream.of(nats.schemas(), nats.send(), nats.receive()).anyMatch(names -> !names.isEmpty())
          && !beans.containsBean("belfryBridgeCarrier")) {
        throw new IllegalStateException(
            "belfry.nats names a schema, so belfry-nats must be on the class path.");
      }
    };
  }
}
