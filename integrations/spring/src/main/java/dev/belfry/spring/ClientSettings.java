package dev.belfry.spring;

import dev.belfry.http.Interceptor;
import dev.belfry.http.Resource;
import dev.belfry.http.crypto.BodySecurity;
import dev.belfry.http.interceptors.Cache;
import dev.belfry.http.interceptors.ConcurrencyLimit;
import dev.belfry.http.interceptors.Connectivity;
import dev.belfry.http.interceptors.Integrity;
import dev.belfry.http.interceptors.Retry;
import dev.belfry.spring.HttpProperties.Client;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/** A client's own properties, over the defaults. */
record ClientSettings(Client own, Client defaults) {
  private static final Duration FIRST_DELAY = Duration.ofMillis(200);
  private static final Duration LONGEST_DELAY = Duration.ofSeconds(10);

  private <T> Optional<T> get(Function<Client, @Nullable T> property) {
    return Optional.<T>ofNullable(property.apply(own))
        .or(() -> Optional.ofNullable(property.apply(defaults)));
  }

  void applyTo(
      Resource.Builder resource,
      Transports transports,
      Map<String, String> common,
      Map<String, String> ownHeaders) {
    get(Client::baseUrl).filter(StringUtils::hasText).ifPresent(resource::baseUrl);
    get(Client::timeout).ifPresent(resource::timeout);
    get(Client::idleTimeout).ifPresent(resource::idleTimeout);
    boolean signsItself =
        own.token() == null
            && ownHeaders.keySet().stream().anyMatch("Authorization"::equalsIgnoreCase);
    get(Client::token)
        .filter(token -> !signsItself)
        .filter(StringUtils::hasText)
        .ifPresent(resource::token);
    common.forEach(resource::header);
    ownHeaders.forEach(resource::header);
    resource.transport(
        transports.make(
            get(Client::transport).orElse(null),
            get(Client::sslBundle).filter(StringUtils::hasText).orElse(null)));
  }

  /** Adds the cache and the retries in their places among what the customisers have added. */
  void addInterceptors(Resource.Builder resource) {
    get(client -> client.retry().retries())
        .filter(count -> count != 0)
        .ifPresent(count -> resource.useAheadOf(ClientSettings::belongsInsideRetry, retry(count)));
    get(client -> client.cache().size())
        .filter(size -> size.toBytes() != 0)
        .ifPresent(
            size ->
                resource.useAheadOf(
                    step -> step instanceof Retry || belongsInsideRetry(step),
                    Cache.inMemory(size.toBytes())));
  }

  private static boolean belongsInsideRetry(Interceptor step) {
    return step instanceof Connectivity
        || step instanceof ConcurrencyLimit
        || step instanceof Integrity
        || step instanceof BodySecurity;
  }

  private Retry retry(int count) {
    Duration first = get(client -> client.retry().firstDelay()).orElse(FIRST_DELAY);
    Duration longest =
        get(client -> client.retry().longestDelay())
            .orElse(Collections.max(List.of(first, LONGEST_DELAY)));
    return Retry.withBackoff().retries(count).delays(first, longest);
  }
}
