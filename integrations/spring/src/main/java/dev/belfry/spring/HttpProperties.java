package dev.belfry.spring;

import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/**
 * The settings of the HTTP clients.
 *
 * @param defaults What every client has, unless it says otherwise.
 * @param clients The settings of each client, by its interface's simple name in kebab case.
 */
@ConfigurationProperties("belfry.http")
public record HttpProperties(
    @DefaultValue Client defaults, @DefaultValue Map<String, Client> clients) {
  /** The libraries that can send requests. */
  public enum TransportKind {
    /** Apache HttpClient, from {@code belfry-apache}. */
    APACHE,
    /** OkHttp, from {@code belfry-okhttp}. */
    OKHTTP,
    /** The JDK's client. */
    JDK
  }

  /**
   * The settings of a client.
   *
   * @param baseUrl The URL that the paths of its methods are added to.
   * @param timeout How long a whole call may take.
   * @param idleTimeout How long a call may go without progress.
   * @param headers Headers to send with each request. They are added to those of the defaults.
   * @param token A bearer token. An empty one cancels that of the defaults.
   * @param sslBundle The name of an SSL bundle. An empty one cancels that of the defaults.
   * @param transport What sends the requests. If unset, the first of apache, okhttp and jdk that is
   *     present.
   * @param retry When a failed request is sent again.
   * @param cache Whether responses are kept.
   */
  public record Client(
      @Nullable String baseUrl,
      @Nullable Duration timeout,
      @Nullable Duration idleTimeout,
      @DefaultValue Map<String, String> headers,
      @Nullable String token,
      @Nullable String sslBundle,
      @Nullable TransportKind transport,
      @DefaultValue Retries retry,
      @DefaultValue Caching cache) {
    /** Leaves out the token and the headers. */
    @Override
    public String toString() {
      return "The settings of a client";
    }
  }

  /**
   * When a failed request is sent again.
   *
   * @param retries How often a request is sent again after a passing failure. Never if unset.
   * @param firstDelay The pause before the first retry, which then doubles.
   * @param longestDelay The longest pause.
   */
  public record Retries(
      @Nullable Integer retries, @Nullable Duration firstDelay, @Nullable Duration longestDelay) {}

  /**
   * Whether responses are kept.
   *
   * @param size How much memory the cache of the client may use. No cache if unset or zero.
   */
  public record Caching(@Nullable DataSize size) {}
}
