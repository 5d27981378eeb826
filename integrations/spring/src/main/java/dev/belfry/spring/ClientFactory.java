package dev.belfry.spring;

/**
 * A bean that makes a client under a name of your choice, so that one interface can serve several
 * base URLs.
 *
 * <pre>{@code
 * @Bean(defaultCandidate = false)
 * Prices backup(ClientFactory clients) { return clients.create(Prices.class, "backup"); }
 * }</pre>
 */
public interface ClientFactory {
  /**
   * Makes a client with the properties under {@code belfry.http.clients.<name>}, and the
   * customisers. Its connections are closed with the application.
   *
   * @throws IllegalArgumentException if the type is no {@code @HttpResource} interface, or the name
   *     is not in kebab case
   */
  <T> T create(Class<T> type, String name);
}
