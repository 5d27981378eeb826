package dev.belfry.spring;

import dev.belfry.codec.Codec;
import dev.belfry.micrometer.BridgeMetrics;
import dev.belfry.nats.NatsBridge;
import dev.belfry.nats.StreamOptions;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.nats.client.Connection;
import io.nats.client.Nats;
import io.nats.client.Options;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnExpression;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;

/** The bridge, if a property names a schema for it. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(NatsBridge.class)
@Conditional(NamesASchema.ForNats.class)
class NatsConfiguration {
  private static final String HEALTH_IS_ON =
      "${management.health.nats.enabled:${management.health.defaults.enabled:true}}";

  @Bean
  @ConditionalOnMissingBean
  Connection belfryNatsConnection(NatsProperties settings)
      throws IOException, InterruptedException {
    if (settings.url() == null) {
      throw new IllegalStateException("The NATS bridge has no server. Set belfry.nats.url.");
    }
    Options.Builder options = Options.builder().server(settings.url()).maxReconnects(-1);
    Optional.ofNullable(settings.token()).map(String::toCharArray).ifPresent(options::token);
    Optional.ofNullable(settings.credentials()).ifPresent(options::credentialPath);
    return Nats.connect(options.build());
  }

  @Bean
  @ConditionalOnMissingBean
  NatsBridge belfryBridge(
      NatsProperties settings,
      Connection connection,
      Codec codec,
      Emitters emitters,
      ObjectProvider<BridgeCustomizer> customizers) {
    NatsBridge.Builder bridge = NatsBridge.builder(connection).codec(codec).receiveLater();
    emitters.named(settings.schemas(), "belfry.nats.schemas").forEach(bridge::share);
    emitters
        .named(settings.send(), "belfry.nats.send")
        .forEach(emitter -> bridge.send(emitter, "**"));
    emitters
        .named(settings.receive(), "belfry.nats.receive")
        .forEach(emitter -> bridge.receive(emitter, "**"));
    Optional.ofNullable(settings.prefix()).ifPresent(bridge::prefix);
    Optional.ofNullable(settings.queueGroup()).ifPresent(bridge::queueGroup);
    Optional.ofNullable(settings.closeTimeout()).ifPresent(bridge::closeTimeout);
    Optional.ofNullable(settings.stream())
        .map(name -> stream(name, settings))
        .ifPresent(bridge::jetStream);
    if (settings.stream() == null && settings.durable() != null) {
      throw new IllegalStateException(
          "belfry.nats.durable needs a stream. Set belfry.nats.stream.");
    }
    customizers.orderedStream().forEach(customizer -> customizer.customize(bridge));
    return bridge.build();
  }

  private static StreamOptions stream(String name, NatsProperties settings) {
    StreamOptions options = StreamOptions.of(name);
    options = settings.durable() == null ? options : options.durable(settings.durable());
    options =
        settings.maxDeliveries() == null
            ? options
            : options.maxDeliveries(settings.maxDeliveries());
    return settings.replay() ? options.replay() : options;
  }

  @Bean
  Carrier belfryBridgeCarrier(NatsBridge bridge) {
    return new Carrier(bridge::startReceiving, () -> {}, bridge::stopReceiving, bridge::close);
  }

  @Bean
  @ConditionalOnProperty("belfry.nats.durable")
  MeterBinder belfryBridgeMetrics(NatsBridge bridge) {
    return BridgeMetrics.of(bridge);
  }

  private static HealthState healthOf(Connection connection) {
    Connection.Status status = connection.getStatus();
    return new HealthState(
        status == Connection.Status.CONNECTED, Map.of("connection", status.name()));
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(HealthIndicator.class)
  @ConditionalOnExpression(HEALTH_IS_ON)
  static class WithHealth {
    @Bean
    @ConditionalOnMissingBean(name = "natsHealthIndicator")
    HealthIndicator natsHealthIndicator(Connection connection) {
      return () -> {
        HealthState state = healthOf(connection);
        return Health.status(state.status()).withDetails(state.details()).build();
      };
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = Boot3Indicator.INDICATOR)
  @ConditionalOnExpression(HEALTH_IS_ON)
  static class WithBoot3Health {
    @Bean
    @ConditionalOnMissingBean(name = "natsHealthIndicator")
    static Boot3Indicator natsHealthIndicator(ObjectProvider<Connection> connection) {
      return new Boot3Indicator(() -> healthOf(connection.getObject()));
    }
  }
}
