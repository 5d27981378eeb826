package dev.belfry.spring;

import dev.belfry.codec.Codec;
import dev.belfry.kafka.KafkaBridge;
import dev.belfry.micrometer.KafkaBridgeMetrics;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.Map;
import java.util.Optional;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnExpression;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;

/** The Kafka bridge, if a property names a schema for it. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(KafkaBridge.class)
@Conditional(NamesASchema.ForKafka.class)
class KafkaBridgeConfiguration {
  private static final String HEALTH_IS_ON =
      "${management.health.kafka.enabled:${management.health.defaults.enabled:true}}";

  @Bean
  @ConditionalOnMissingBean
  KafkaBridge belfryKafkaBridge(
      KafkaBridgeProperties settings,
      ConfigurableApplicationContext context,
      Codec codec,
      Emitters emitters,
      ObjectProvider<KafkaBridgeCustomizer> customizers) {
    KafkaBridge.Builder bridge =
        withClients(settings, KafkaSettings.of(context)).codec(codec).receiveLater();
    emitters.named(settings.schemas(), "belfry.kafka.schemas").forEach(bridge::share);
    emitters
        .named(settings.send(), "belfry.kafka.send")
        .forEach(emitter -> bridge.send(emitter, "**"));
    emitters
        .named(settings.receive(), "belfry.kafka.receive")
        .forEach(emitter -> bridge.receive(emitter, "**"));
    Optional.ofNullable(settings.concurrency()).ifPresent(bridge::concurrency);
    Optional.ofNullable(settings.window()).ifPresent(bridge::window);
    Optional.ofNullable(settings.maxDeliveries()).ifPresent(bridge::maxDeliveries);
    Optional.ofNullable(settings.deadLetterTopic()).ifPresent(bridge::deadLetterTopic);
    Optional.ofNullable(settings.closeTimeout()).ifPresent(bridge::closeTimeout);
    customizers.orderedStream().forEach(customizer -> customizer.customize(bridge));
    return bridge.build();
  }

  private static KafkaBridge.Builder withClients(
      KafkaBridgeProperties settings, KafkaSettings clients) {
    if (settings.topic() == null) {
      throw new IllegalStateException("The Kafka bridge has no topic. Set belfry.kafka.topic.");
    }
    Optional.ofNullable(settings.group())
        .ifPresent(group -> clients.consumer().put("group.id", group));
    if (settings.replay()) {
      clients.consumer().put("auto.offset.reset", "earliest");
    }
    clients.producer().putAll(settings.properties());
    clients.consumer().putAll(settings.properties());
    if (!clients.consumer().containsKey("bootstrap.servers")) {
      throw new IllegalStateException(
          "The Kafka bridge has no server. Set spring.kafka.bootstrap-servers.");
    }
    if (settings.receives() && !clients.consumer().containsKey("group.id")) {
      throw new IllegalStateException(
          "The Kafka bridge needs a group to receive. Set belfry.kafka.group.");
    }
    return KafkaBridge.builder(Map.of())
        .producer(clients.producer())
        .consumer(clients.consumer())
        .topic(settings.topic());
  }

  @Bean
  Carrier belfryKafkaCarrier(KafkaBridge bridge) {
    return new Carrier(bridge::startReceiving, () -> {}, bridge::stopReceiving, bridge::close);
  }

  @Bean
  MeterBinder belfryKafkaMetrics(KafkaBridge bridge, KafkaBridgeProperties settings) {
    return settings.receives() ? KafkaBridgeMetrics.of(bridge) : registry -> {};
  }

  private static HealthState healthOf(KafkaBridge bridge) {
    return bridge
        .trouble()
        .map(why -> new HealthState(false, Map.of("trouble", why)))
        .orElse(new HealthState(true, Map.of()));
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(HealthIndicator.class)
  @ConditionalOnExpression(HEALTH_IS_ON)
  static class WithHealth {
    @Bean
    @ConditionalOnMissingBean(name = "kafkaHealthIndicator")
    HealthIndicator kafkaHealthIndicator(KafkaBridge bridge) {
      return () -> {
        HealthState state = healthOf(bridge);
        return Health.status(state.status()).withDetails(state.details()).build();
      };
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = Boot3Indicator.INDICATOR)
  @ConditionalOnExpression(HEALTH_IS_ON)
  static class WithBoot3Health {
    @Bean
    @ConditionalOnMissingBean(name = "kafkaHealthIndicator")
    static Boot3Indicator kafkaHealthIndicator(ObjectProvider<KafkaBridge> bridge) {
      return new Boot3Indicator(() -> healthOf(bridge.getObject()));
    }
  }
}
