package dev.belfry.okhttp;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.belfry.http.transports.Logins;
import dev.belfry.http.transports.Sockets;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import okhttp3.Connection;
import okhttp3.Interceptor;
import okhttp3.Protocol;
import okhttp3.Request;
import okhttp3.Response;
import org.jspecify.annotations.Nullable;

/**
 * The last step before the wire. It keeps a request off a connection that the server has closed, so
 * that it need not be sent twice, and a proxy's login from the server.
 */
final class ConnectionCheck implements Interceptor {
  /** A socket with no channel takes a millisecond to check, so one that is in steady use is not. */
  private static final long STEADY_NANOS = MILLISECONDS.toNanos(10);

  /** When each HTTP/1.1 connection last had a response. */
  private final Map<Connection, Long> used = Collections.synchronizedMap(new WeakHashMap<>());

  /** Null on a user's client, which has its own way to log in. */
  private final @Nullable Logins logins;

  ConnectionCheck(@Nullable Logins logins) {
    this.logins = logins;
  }

  /** Says that nothing was sent, because the connection had ended. */
  static final class StaleException extends IOException {
    private static final long serialVersionUID = 1L;

    StaleException() {
      super("The server had closed the connection.");
    }
  }

  @Override
  public Response intercept(Chain chain) throws IOException {
    Request request = chain.request();
    Connection connection = Objects.requireNonNull(chain.connection());
    Attempt attempt = request.tag(Attempt.class);
    if (attempt == null) { // An interceptor's request of its own.
      return chain.proceed(request);
    }
    boolean shared =
        connection.protocol() != Protocol.HTTP_1_1 && connection.protocol() != Protocol.HTTP_1_0;
    if (!shared && isStale(connection, request.method())) {
      connection.socket().close();
      throw new StaleException();
    }
    request = withProxyLogin(request, connection.route().proxy(), attempt);
    attempt.goesOut(request, connection.protocol());
    Response response = chain.proceed(request);
    if (!shared) {
      used.put(connection, System.nanoTime());
    }
    attempt.retryAfter = response.code() == 503 ? response.header("Retry-After") : null;
    return attempt.retryAfter == null
        ? response
        : response.newBuilder().removeHeader("Retry-After").build();
  }

  private Request withProxyLogin(Request request, Proxy proxy, Attempt attempt) {
    boolean has = request.header(Logins.PROXY_HEADER) != null;
    if (request.isHttps()
        || proxy.type() != Proxy.Type.HTTP
        || !(proxy.address() instanceof InetSocketAddress address)) {
      return has ? request.newBuilder().removeHeader(Logins.PROXY_HEADER).build() : request;
    }
    String login = has || logins == null ? null : logins.ahead(attempt.request, address);
    return login == null
        ? request
        : request.newBuilder().header(Logins.PROXY_HEADER, login).build();
  }

  private boolean isStale(Connection connection, String method) {
    Long last = used.get(connection);
    if (last == null) {
      return false;
    }
    Socket socket = connection.socket();
    if (Sockets.mayResend(method)) {
      return Sockets.hasBytes(socket); // Such as a 408 that nobody asked for.
    }
    return (socket.getChannel() != null || System.nanoTime() - last > STEADY_NANOS)
        && Sockets.isStale(socket);
  }
}
