package dev.belfry.apache;

import dev.belfry.http.Content;
import dev.belfry.http.Headers;
import dev.belfry.http.Request;
import dev.belfry.http.Response;
import dev.belfry.http.Transport;
import dev.belfry.http.transports.Sockets;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import org.apache.hc.client5.http.HttpRoute;
import org.apache.hc.client5.http.io.ConnectionEndpoint;
import org.apache.hc.client5.http.io.HttpClientConnectionManager;
import org.apache.hc.client5.http.io.ManagedHttpClientConnection;
import org.apache.hc.client5.http.protocol.HttpClientContext;
import org.apache.hc.core5.http.ClassicHttpRequest;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.Header;
import org.apache.hc.core5.http.HttpEntity;
import org.apache.hc.core5.http.HttpException;
import org.apache.hc.core5.http.NoHttpResponseException;
import org.apache.hc.core5.util.TimeValue;
import org.jspecify.annotations.Nullable;

/** One request's hold on a pooled connection, from the lease to the end of the response's body. */
final class Attempt {
  private final HttpClientConnectionManager pool;
  private final Request request;
  private final Transport.Exchange exchange;
  private final Target target;
  private final HttpClientContext context = HttpClientContext.create();
  private final Lease lease;
  private final Dialling dialling = new Dialling();

  private boolean sent;
  private boolean tunnelRefused;
  private @Nullable Response<Content> response;

  Attempt(
      HttpClientConnectionManager pool,
      Request request,
      @Nullable InetSocketAddress proxy,
      Transport.Exchange exchange) {
    this.pool = pool;
    this.lease = new Lease(pool);
    this.request = request;
    this.exchange = exchange;
    this.target = new Target(request, proxy);
  }

  /** Sends the request, and reads the head of its response. */
  Attempt send(boolean onANewConnection) throws IOException {
    exchange.onAbort(this::abort);
    try {
      ClassicHttpRequest head = target.head();
      ConnectionEndpoint endpoint = lease(head, onANewConnection);
      if (endpoint.isConnected() || connect(endpoint)) {
        sent = true;
        converse(endpoint, head);
      }
      return this;
    } catch (HttpException malformed) {
      throw new IOException("The response is not valid HTTP: " + malformed.getMessage(), malformed);
    } finally {
      if (response == null) {
        abort();
      }
    }
  }

  /** Returns a connection that is alive, or else one that has yet to connect. */
  private ConnectionEndpoint lease(ClassicHttpRequest head, boolean unconnected)
      throws IOException, HttpException {
    HttpRoute route = target.route();
    while (true) {
      ConnectionEndpoint endpoint = lease.take(route);
      if (!endpoint.isConnected() || (!unconnected && isAlive(endpoint, head))) {
        return endpoint;
      }
      lease.release(null);
    }
  }

  /** What can be sent again needs only the cheaper check, for a 408 that nobody asked for. */
  private boolean isAlive(ConnectionEndpoint endpoint, ClassicHttpRequest head)
      throws IOException, HttpException {
    boolean[] alive = new boolean[1];
    // An endpoint shows its connection only to one who would execute a request on it.
    endpoint.execute(
        Lease.ID,
        head,
        (unsent, connection, unused) -> {
          var socket = ((ManagedHttpClientConnection) connection).getSocket();
          alive[0] =
              !(Sockets.mayResend(request.method())
                  ? Sockets.hasBytes(socket)
                  : Sockets.isStale(socket));
          return null;
        },
        context);
    return alive[0];
  }

  /**
   * Connects, and tells whether the way is open. If a proxy wants a login, that is the response.
   */
  private boolean connect(ConnectionEndpoint endpoint) throws IOException, HttpException {
    dialling.connect(pool, endpoint, context);
    lease.checkNotAborted();
    if (!target.isTunnelled()) {
      return true;
    }
    ClassicHttpResponse answer =
        endpoint.execute(
            Lease.ID,
            target.connect(),
            (head, connection, unused) -> new Conversation(connection).run(head, Content.empty()),
            context);
    if (answer.getCode() == 407) {
      tunnelRefused = true;
      response = Response.of(request, 407, headers(answer), Content.empty());
      lease.release(null);
      return false;
    }
    if (answer.getCode() / 100 != 2) {
      throw new IOException(
          "The proxy answered " + answer.getCode() + " to the request for a tunnel.");
    }
    pool.upgrade(endpoint, context);
    return true;
  }

  private void converse(ConnectionEndpoint endpoint, ClassicHttpRequest head)
      throws IOException, HttpException {
    endpoint.execute(
        Lease.ID,
        head,
        (unsent, connection, unused) -> {
          Conversation conversation = new Conversation(connection);
          ClassicHttpResponse answer = conversation.run(head, request.body());
          boolean bodiless =
              request.method().equals("HEAD") || answer.getCode() == 204 || answer.getCode() == 304;
          if (!bodiless) {
            mergeEqualLengths(answer);
            dropIdentityCoding(answer);
            connection.receiveResponseEntity(answer);
          }
          TimeValue keepFor = conversation.sentAll() ? KeepAlive.of(head, answer, context) : null;
          response = Response.of(request, answer.getCode(), headers(answer), body(answer, keepFor));
          return answer;
        },
        context);
  }

  /** Apache refuses a length that is given twice, even if both agree. */
  private static void mergeEqualLengths(ClassicHttpResponse answer) {
    if (answer.countHeaders("Content-Length") > 1) {
      Header[] lengths = answer.getHeaders("Content-Length");
      if (Stream.of(lengths).map(Header::getValue).distinct().count() == 1) {
        answer.removeHeaders("Content-Length");
        answer.addHeader(lengths[0]);
      }
    }
  }

  /** Apache refuses this old way of saying that there is no transfer coding. */
  private static void dropIdentityCoding(ClassicHttpResponse answer) {
    Header coding = answer.getFirstHeader("Transfer-Encoding");
    if (coding != null && "identity".equalsIgnoreCase(coding.getValue())) {
      answer.removeHeader(coding);
    }
  }

  private Content body(ClassicHttpResponse answer, @Nullable TimeValue keepFor) throws IOException {
    HttpEntity entity = answer.getEntity();
    Runnable release = () -> lease.release(Answer.leftBytes(answer) ? null : keepFor);
    if (entity == null || entity.getContentLength() == 0) {
      release.run();
      return Content.empty();
    }
    return Content.of(
        new ResponseBody(entity.getContent(), release, this::abort), entity.getContentLength());
  }

  private static Headers headers(ClassicHttpResponse answer) {
    List<Map.Entry<String, String>> lines = new ArrayList<>();
    for (Header header : answer.getHeaders()) {
      lines.add(Map.entry(header.getName(), Objects.requireNonNullElse(header.getValue(), "")));
    }
    return Headers.received(lines);
  }

  /** Breaks the connection, unless it has gone back to the pool. */
  void abort() {
    dialling.abort();
    lease.abort();
  }

  Response<Content> response() {
    return Objects.requireNonNull(response);
  }

  boolean isTunnelRefused() {
    return tunnelRefused;
  }

  boolean isProxysChallenge() {
    return tunnelRefused || (response().status() == 407 && !target.isTunnelled());
  }

  /** Tells whether a failure is a connection's end before any response. */
  boolean wentUnanswered(IOException failure) {
    return sent
        && (failure instanceof NoHttpResponseException
            || failure instanceof SocketException
            || failure instanceof SSLException
            // A channel reports a broken pipe so.
            || (failure.getClass() == IOException.class && failure.getCause() == null));
  }
}
