package dev.belfry.spring;

import dev.belfry.http.Resource;

/**
 * A bean that changes the resource of each client before it is built. It is told the client's name,
 * such as {@code price-list}.
 *
 * <pre>{@code
 * @Bean ResourceCustomizer https() { return (client, resource) -> resource.httpsOnly(); }
 * }</pre>
 */
@FunctionalInterface
public interface ResourceCustomizer {
  /**
   * Changes a builder to which the properties have been applied. Their cache and retries are added
   * afterwards, in their places among its interceptors.
   */
  void customize(String client, Resource.Builder resource);
}
