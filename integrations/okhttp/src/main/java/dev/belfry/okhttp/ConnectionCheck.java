package dev.belfry.okhttp;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.belfry.http.transports.Logins;
import dev.belfry.http.transports.Sockets;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import java.util.concurrent.locks.ReentrantLock;
import okhttp3.Connection;
import okhttp3.Interceptor;
import okhttp3.Protocol;
import okhttp3.Request;
import okhttp3.Response;
import org.jspecify.annotations.Nullable;

/**
 * The last step before the wire. It keeps a request off a connection that the server has closed or
 * is about to, so that it need not be sent twice, and a proxy's login from the server.
 */
final class ConnectionCheck implements Interceptor {
  /** A socket with no channel takes a millisecond to check, so one that is in steady use is not. */
  private static final long STEADY_NANOS = MILLISECONDS.toNanos(10);

  private final Map<Connection, Past> pasts = Collections.synchronizedMap(new WeakHashMap<>());

  /** Null on a user's client, which has its own way to log in. */
  private final @Nullable Logins logins;

  ConnectionCheck(@Nullable Logins logins) {
    this.logins = logins;
  }

  /** What is known of an HTTP/1.1 connection from its last response. */
  private static final class Past {
    final ReentrantLock lock = new ReentrantLock();
    boolean used;
    long usedAt;
    boolean ends;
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
    Response response =
        shared ? send(chain, connection, attempt) : sendIfUsable(chain, connection, attempt);
    attempt.retryAfter = response.code() == 503 ? response.header("Retry-After") : null;
    return attempt.retryAfter == null
        ? response
        : response.newBuilder().removeHeader("Retry-After").build();
  }

  private Response sendIfUsable(Chain chain, Connection connection, Attempt attempt)
      throws IOException {
    Socket socket = connection.socket();
    Past past = pasts.computeIfAbsent(connection, unknown -> new Past());
    // After an empty response the connection is back in the pool before its head is seen here.
    past.lock.lock();
    try {
      if (past.ends || (past.used && isStale(socket, past.usedAt, chain.request().method()))) {
        socket.close();
        throw new StaleException();
      }
      attempt.reused = past.used;
      Response response = send(chain, connection, attempt);
      if (socket instanceof MeteredSocket metered) {
        metered.getInputStream().expect(response.body().contentLength());
      }
      past.used = true;
      past.usedAt = System.nanoTime();
      past.ends = endsItsConnection(response);
      if (past.ends) {
        attempt.closeAfterTheBody(socket);
      }
      return response;
    } finally {
      past.lock.unlock();
    }
  }

  /** OkHttp heeds only a header whose whole value is close. */
  private static boolean endsItsConnection(Response response) {
    List<String> options = response.headers("Connection");
    return Sockets.lists(options, "close")
        || (response.protocol() == Protocol.HTTP_1_0 && !Sockets.lists(options, "keep-alive"));
  }

  private Response send(Chain chain, Connection connection, Attempt attempt) throws IOException {
    Request request = withProxyLogin(chain.request(), connection.route().proxy(), attempt);
    attempt.goesOut(request, connection.protocol());
    return chain.proceed(request);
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

  private static boolean isStale(Socket socket, long lastUsed, String method) {
    if (Sockets.mayResend(method)) {
      return Sockets.hasBytes(socket); // Such as a 408 that nobody asked for.
    }
    return (socket.getChannel() != null || System.nanoTime() - lastUsed > STEADY_NANOS)
        ? Sockets.isStale(socket)
        : Sockets.hasBytes(socket);
  }
}
