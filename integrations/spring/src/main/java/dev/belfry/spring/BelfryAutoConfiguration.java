package dev.belfry.spring;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.belfry.codec.Codec;
import dev.belfry.jackson.JacksonCodec;
import dev.belfry.jackson2.Jackson2Codec;
import java.util.Objects;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistryPostProcessor;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.util.ClassUtils;
import tools.jackson.databind.json.JsonMapper;

/** Makes the bus, the emitters and the clients beans, and subscribes the beans that listen. */
@AutoConfiguration(
    afterName = {
      "org.springframework.boot.autoconfigure.jdbc.DataSourceAutoConfiguration",
      "org.springframework.boot.actuate.autoconfigure.metrics.CompositeMeterRegistryAutoConfiguration",
      "org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration",
      "org.springframework.boot.micrometer.metrics.autoconfigure.CompositeMeterRegistryAutoConfiguration"
    })
@EnableConfigurationProperties({
  EventsProperties.class,
  HttpProperties.class,
  OutboxProperties.class,
  InboxProperties.class,
  DatabaseProperties.class,
  NatsProperties.class,
  KafkaBridgeProperties.class
})
@Import({
  BusConfiguration.class,
  HttpConfiguration.class,
  OutboxConfiguration.class,
  InboxConfiguration.class,
  NatsConfiguration.class,
  KafkaBridgeConfiguration.class,
  GeneratedBeans.class
})
public final class BelfryAutoConfiguration {
  BelfryAutoConfiguration() {}

  /** Boot's own mapper, for HTTP bodies and for messages. Before Boot 4 it is Jackson 2's. */
  @Bean
  @ConditionalOnMissingBean
  Codec belfryCodec(ObjectProvider<JsonMapper> mappers, ConfigurableApplicationContext context) {
    JsonMapper mapper = mappers.getIfUnique();
    if (mapper != null) {
      return JacksonCodec.create(mapper);
    }
    boolean jackson2 =
        Boot3Filter.isBoot3()
            && ClassUtils.isPresent(
                "com.fasterxml.jackson.databind.ObjectMapper", context.getClassLoader());
    return jackson2 ? OnJackson2.codec(context) : JacksonCodec.create();
  }

  private static final class OnJackson2 {
    static Codec codec(BeanFactory beans) {
      ObjectMapper mapper = beans.getBeanProvider(ObjectMapper.class).getIfUnique();
      return mapper == null ? JacksonCodec.create() : Jackson2Codec.create(mapper);
    }
  }

  @Bean
  SettingsCheck belfrySettingsCheck(
      ConfigurableApplicationContext context, OutboxProperties outbox, NatsProperties nats) {
    return new SettingsCheck(context, outbox, nats);
  }

  /** In an application that was prepared ahead of time, no registrar runs. */
  @Bean
  static BeanDefinitionRegistryPostProcessor belfryGeneratedBeans() {
    return registry -> {
      ConfigurableListableBeanFactory beans = (ConfigurableListableBeanFactory) registry;
      if (!registry.containsBeanDefinition(GeneratedBeans.nameOf(Index.class))) {
        new GeneratedBeans(beans, Objects.requireNonNull(beans.getBeanClassLoader()))
            .register(registry);
      }
    };
  }
}
