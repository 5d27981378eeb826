package dev.belfry.okhttp;

import static java.util.concurrent.TimeUnit.MINUTES;

import dev.belfry.http.Content;
import dev.belfry.http.HttpException;
import dev.belfry.http.Request;
import dev.belfry.http.Response;
import dev.belfry.http.Transport;
import dev.belfry.http.transports.Logins;
import dev.belfry.support.Require;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.time.Duration;
import javax.net.SocketFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import okhttp3.ConnectionPool;
import okhttp3.OkHttpClient;
import org.jspecify.annotations.Nullable;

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

  /** With OkHttp's five, a sixth thread would open and close connections all the time. */
  private static final int MOST_IDLE = 1024;

  private final OkHttpClient client;

  /** The client for http, which shares the other's pool. */
  private final OkHttpClient cleartext;

  private final boolean ownsConnections;
  private final OwnSockets secureSockets = new OwnSockets(false);
  private final OwnSockets cleartextSockets = new OwnSockets(true);
  private final HttpUrls urls = new HttpUrls();
  private volatile boolean closed;

  /** The logins are null if the builder is that of a user's client. */
  private OkHttpTransport(OkHttpClient.Builder builder, @Nullable Logins logins) {
    this.ownsConnections = logins != null;
    // Its own retries could send a POST twice.
    OkHttpClient base =
        builder
            .followRedirects(false)
            .retryOnConnectionFailure(false)
            .callTimeout(Duration.ZERO)
            .readTimeout(Duration.ZERO)
            .writeTimeout(Duration.ZERO)
            .addNetworkInterceptor(new ConnectionCheck(logins))
            .build();
    client = with(base, ownsConnections ? secureSockets : base.socketFactory());
    cleartext = ownsConnections ? with(base, cleartextSockets) : client;
  }

  private static OkHttpClient with(OkHttpClient base, SocketFactory sockets) {
    return base.newBuilder().socketFactory(Dialling.watching(sockets)).build();
  }

  /**
   * Makes a transport with a client of its own, which has the JVM's proxy and TLS settings.
   *
   * @throws IllegalStateException if the JVM's {@code javax.net.ssl} settings cannot be used
   */
  public static OkHttpTransport create() {
    Logins logins = new Logins(null);
    return new OkHttpTransport(
        withTheJvmsTls(new OkHttpClient.Builder())
            .connectTimeout(Duration.ZERO) // The call's deadline ends any wait.
            .connectionPool(new ConnectionPool(MOST_IDLE, 5, MINUTES))
            .proxyAuthenticator(new ProxyLogin(logins))
            .pingInterval(PING),
        logins);
  }

  /** OkHttp alone would take the JVM's trust store, but not its key store. */
  private static OkHttpClient.Builder withTheJvmsTls(OkHttpClient.Builder builder) {
    try {
      TrustManagerFactory trust =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      trust.init((KeyStore) null);
      return builder.sslSocketFactory(
          SSLContext.getDefault().getSocketFactory(),
          (X509TrustManager) trust.getTrustManagers()[0]);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("The JVM's javax.net.ssl settings cannot be used: " + e, e);
    }
  }

  /**
   * Makes a transport that shares a client's connections, and has its interceptors and other
   * settings. Redirects, retries and timeouts are the resource's, except the connect timeout. The
   * client is not changed, and closing the transport leaves it as it is.
   */
  public static OkHttpTransport create(OkHttpClient client) {
    Require.present(client, "client");
    OkHttpClient.Builder builder = client.newBuilder();
    return new OkHttpTransport(
        client.pingIntervalMillis() == 0 ? builder.pingInterval(PING) : builder, null);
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
    if (closed) {
      throw new IllegalStateException("This transport is closed.");
    }
    if (request.method().equals("GET") && request.body().length() != 0) {
      throw new HttpException(
          request
              + " was not sent: OkHttp cannot send a GET with a body. Use ApacheTransport or JdkTransport.");
    }
    Attempt attempt =
        new Attempt(
            request.url().scheme().equals("https") ? client : cleartext,
            request,
            urls.of(request.url()),
            exchange);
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

  /**
   * Refuses further requests, and closes the connections unless they belong to a client that was
   * passed in. A resource closes its transport when it is closed.
   */
  @Override
  public void close() {
    closed = true;
    if (ownsConnections) {
      client.connectionPool().evictAll();
      secureSockets.closeAll();
      cleartextSockets.closeAll();
    }
  }
}
