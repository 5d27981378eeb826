package dev.belfry.apache;

import dev.belfry.http.Content;
import dev.belfry.http.Request;
import dev.belfry.http.Response;
import dev.belfry.http.Transport;
import dev.belfry.http.transports.Logins;
import dev.belfry.http.transports.Sockets;
import dev.belfry.support.Require;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.function.Consumer;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManager;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder;
import org.apache.hc.core5.io.CloseMode;
import org.jspecify.annotations.Nullable;

/**
 * The fastest transport, on Apache HttpClient's blocking connections. It speaks HTTP/1.1, and
 * follows the JVM's proxy and TLS settings. A blocking call runs on its caller's thread; an
 * asynchronous one holds one of the resource's threads.
 *
 * <pre>{@code
 * Resource.builder().transport(ApacheTransport.create())
 * }</pre>
 */
public final class ApacheTransport implements Transport {
  private final PoolingHttpClientConnectionManager pool;
  private final ProxyChoice proxies = new ProxyChoice();
  private final Logins logins = new Logins(null);

  private ApacheTransport(PoolingHttpClientConnectionManager pool) {
    this.pool = pool;
  }

  /** Makes a transport with up to 1,024 connections. Further calls wait for a free one. */
  public static ApacheTransport create() {
    return create(pool -> {});
  }

  /** Makes a transport whose connections have other settings, such as a TLS strategy or a limit. */
  public static ApacheTransport create(
      Consumer<PoolingHttpClientConnectionManagerBuilder> settings) {
    Require.that(settings != null, "The settings are null.");
    PoolBuilder builder = new PoolBuilder();
    settings.accept(builder);
    return new ApacheTransport(builder.build());
  }

  /**
   * Sends one request. Blocks until the response's headers have arrived, and returns the response
   * whatever its status.
   *
   * @throws IOException if the connection fails, the response is malformed, or the call is aborted
   * @throws IllegalStateException if this transport is closed
   */
  @Override
  public Response<Content> send(Request request, Exchange exchange) throws IOException {
    InetSocketAddress proxy = proxies.of(request.url());
    Request sending = logins.prepare(request, proxy);
    for (int challenges = 0; ; challenges++) {
      Attempt attempt = sendOrResend(sending, proxy, exchange);
      Response<Content> response = attempt.response();
      Request next =
          attempt.isProxysChallenge() && challenges < Logins.MOST_CHALLENGES
              ? logins.answer(request, sending, 407, response.headers(), proxy)
              : null;
      if (next == null && attempt.isTunnelRefused()) {
        throw new IOException(Logins.refusal(proxy, sending.headers().has(Logins.PROXY_HEADER)));
      }
      if (next == null) {
        return response;
      }
      attempt.abort();
      sending = next;
    }
  }

  /** A connection can die unseen, or just as the request goes out. A new one has not. */
  private Attempt sendOrResend(
      Request request, @Nullable InetSocketAddress proxy, Exchange exchange) throws IOException {
    Attempt first = new Attempt(pool, request, proxy, exchange);
    try {
      return first.send(false);
    } catch (IOException failure) {
      if (!first.wentUnanswered(failure)
          || !Sockets.mayResend(request.method())
          || !request.body().isRepeatable()) {
        throw failure;
      }
      return new Attempt(pool, request, proxy, exchange).send(true);
    }
  }

  /**
   * Closes every connection at once, including those in use. A resource closes its transport when
   * it is closed.
   */
  @Override
  public void close() {
    pool.close(CloseMode.IMMEDIATE);
  }
}
