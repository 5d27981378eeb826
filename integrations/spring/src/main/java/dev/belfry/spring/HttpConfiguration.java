package dev.belfry.spring;

import dev.belfry.micrometer.CallContext;
import io.micrometer.observation.ObservationConvention;
import java.util.Objects;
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
      Index index,
      ObjectProvider<SslBundles> bundles,
      ObjectProvider<ObservationConvention<CallContext>> conventions) {
    return new Clients(
        context,
        index,
        settings.defaults(),
        new Transports(Objects.requireNonNull(context.getClassLoader()), bundles::getObject),
        LazyObservations.arePossible(context)
            ? LazyObservations.calls(
                context,
                conventions,
                context
                    .getEnvironment()
                    .getProperty("management.observations.http.client.requests.name"))
            : null);
  }
}
