package dev.belfry.spring;

import dev.belfry.codec.Codec;
import dev.belfry.http.Interceptor;
import dev.belfry.micrometer.CallContext;
import dev.belfry.micrometer.CallObservations;
import io.micrometer.observation.ObservationConvention;
import io.micrometer.observation.ObservationRegistry;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** What the generated clients are made from. */
@Configuration(proxyBeanMethods = false)
class HttpConfiguration {
  @Bean
  Clients belfryClients(
      ConfigurableApplicationContext context,
      HttpProperties settings,
      ObjectProvider<Codec> codec,
      ObjectProvider<SslBundles> bundles,
      ObjectProvider<ResourceCustomizer> customizers,
      ObjectProvider<ObservationRegistry> registries,
      ObjectProvider<ObservationConvention<CallContext>> conventions) {
    return new Clients(
        context.getEnvironment(),
        settings.defaults(),
        codec::getObject,
        new Transports(Objects.requireNonNull(context.getClassLoader()), bundles::getObject),
        customizers,
        () ->
            Optional.ofNullable(registries.getIfUnique())
                .map(registry -> observations(registry, conventions.getIfUnique())));
  }

  private static Interceptor observations(
      ObservationRegistry registry, @Nullable ObservationConvention<CallContext> convention) {
    return convention == null
        ? CallObservations.of(registry)
        : CallObservations.of(registry, convention);
  }
}
