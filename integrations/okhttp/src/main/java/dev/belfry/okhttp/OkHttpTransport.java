package dev.belfry.okhttp;

import dev.belfry.http.Content;
import dev.belfry.http.Request;
import dev.belfry.http.Response;
import dev.belfry.http.Transport;
import java.io.IOException;
import java.time.Duration;
import okhttp3.OkHttpClient;

/**
 * The transport on OkHttp, which speaks HTTP/2 where a server does and HTTP/1.1 otherwise. A
 * blocking call runs on its caller's thread; an asynchronous one holds one of the resource's
 * threads.
 *
 * <pre>{@code
 * Resource.builder().transport(OkHttpTransport.create())
 * Resource.builder().transport(OkHttpTransport.create(myClient))
 * }</pre>
 */
public final class OkHttpTransport implements Transport {
  /** How soon an HTTP/2 connection that has gone silent is found out, however busy it is kept. */
  private static final Duration PING = Duration.ofSeconds(30);

  private final OkHttpClient client;
  private final boolean ownsConnections;
  private volatile boolean closed;

  private OkHttpTransport(OkHttpClient.Builder builder, boolean ownsConnections) {
    this.ownsConnections = ownsConnections;
    // Its own retries could send a POST twice.
    client =
        builder
            .followRedirects(false)
            .retryOnConnectionFailure(false)
            .callTimeout(Duration.ZERO)
            .readTimeout(Duration.ZERO)
            .writeTimeout(Duration.ZERO)
            .addNetworkInterceptor(new ConnectionCheck())
            .build();
  }

  /** Makes a transport with a client of its own, which has the JVM's proxy and TLS settings. */
  public static OkHttpTransport create() {
    return new OkHttpTransport(
        new OkHttpClient.Builder()
            .socketFactory(new CheckableSockets())
            .proxyAuthenticator(new ProxyLogin())
            .pingInterval(PING),
        true);
  }

  /**
   * Makes a transport that shares a client's connections, and has its interceptors and other
   * settings. Redirects, retries and timeouts are the resource's, except the connect timeout. The
   * client is not changed, and closing the transport leaves it as it is.
   *
   * @throws IllegalArgumentException if the client is null
   */
  public static OkHttpTransport create(OkHttpClient client) {
    if (client == null) {
      throw new IllegalArgumentException("The client is null.");
    }
    OkHttpClient.Builder builder = client.newBuilder();
    return new OkHttpTransport(
        client.pingIntervalMillis() == 0 ? builder.pingInterval(PING) : builder, false);
  }

  @Override
  public Response<Content> send(Request request, Exchange exchange) throws IOException {
    if (closed) {
      throw new IllegalStateException("This transport is closed.");
    }
    Attempt attempt = new Attempt(client, request, exchange);
    while (true) {
      try {
        return attempt.send();
      } catch (IOException failure) {
        attempt.recover(failure);
      } finally {
        if (closed && ownsConnections) {
          client.connectionPool().evictAll();
        }
      }
    }
  }

  @Override
  public void close() {
    closed = true;
    if (ownsConnections) {
      client.connectionPool().evictAll();
    }
  }
}
