package dev.belfry.okhttp;

import dev.belfry.http.Content;
import dev.belfry.http.Headers;
import dev.belfry.http.Request;
import dev.belfry.http.Response;
import dev.belfry.http.Transport;
import dev.belfry.http.transports.Sockets;
import java.io.IOException;
import java.net.ProtocolException;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import okhttp3.Call;
import okhttp3.HttpUrl;
import okhttp3.OkHttpClient;
import okhttp3.Protocol;
import org.jspecify.annotations.Nullable;

/** The sending of one request, which is tried again where that can do no harm. */
final class Attempt {
  /**
   * How often a request that the server has certainly not had is tried. Many calls at once may each
   * lose their place on a connection many times.
   */
  private static final int MOST_TRIES = 256;

  private final OkHttpClient client;
  final Request request;
  private final HttpUrl url;
  private final Transport.Exchange exchange;

  private RequestContent body;
  private @Nullable Call call;
  private int tries = 1;
  private boolean resent;

  /** The protocol of the connection, once the request is on its way. */
  private @Nullable Protocol protocol;

  /** Whether the request on its way has the body given here, and not an interceptor's. */
  private boolean ownBody;

  /** A {@code Retry-After} that was kept from OkHttp, which would act on it. */
  @Nullable String retryAfter;

  /** Whether the request on its way follows another on an HTTP/1.1 connection. */
  boolean reused;

  /** The sockets that the server has said it will close. An interceptor may make several calls. */
  private final List<Socket> ending = new ArrayList<>(0);

  Attempt(OkHttpClient client, Request request, HttpUrl url, Transport.Exchange exchange) {
    this.url = url;
    this.client = client;
    this.request = request;
    this.exchange = exchange;
    this.body = new RequestContent(request.body());
  }

  Response<Content> send() throws IOException {
    protocol = null;
    reused = false;
    okhttp3.Request.Builder builder =
        new okhttp3.Request.Builder().url(url).tag(Attempt.class, this);
    request.headers().lines().forEach(line -> builder.addHeader(line.getKey(), line.getValue()));
    Call started =
        client.newCall(builder.method(request.method(), hasBody() ? body : null).build());
    call = started;
    Dialling dialling = new Dialling();
    started.addEventListener(dialling);
    exchange.onAbort(
        () -> {
          started.cancel();
          dialling.abort();
        });
    return convert(started.execute(), started);
  }

  void goesOut(okhttp3.Request outgoing, Protocol over) {
    protocol = over;
    ownBody = body.equals(outgoing.body());
  }

  void closeAfterTheBody(Socket socket) {
    ending.add(socket);
  }

  private void bodyEnded() {
    ending.forEach(Sockets::discard);
  }

  private Response<Content> convert(okhttp3.Response response, Call from) {
    List<Map.Entry<String, String>> lines = new ArrayList<>();
    for (int i = 0; i < response.headers().size(); i++) {
      lines.add(Map.entry(response.headers().name(i), response.headers().value(i)));
    }
    if (retryAfter != null) {
      lines.add(Map.entry("Retry-After", retryAfter));
    }
    Content content = Content.empty();
    long length = response.body().contentLength();
    if (length == 0
        || request.method().equals("HEAD")
        || response.code() == 204
        || response.code() == 304) {
      response.close();
      bodyEnded();
    } else {
      content =
          Content.of(new ResponseBody(response.body().byteStream(), from, this::bodyEnded), length);
    }
    return Response.of(request, response.code(), Headers.received(lines), content);
  }

  /** Throws a failure, unless the request may be sent again after it. */
  void recover(IOException failure) throws IOException {
    if (call != null && call.isCanceled()) {
      if (protocol == Protocol.HTTP_2) {
        // Nothing came back. If the connection has gone silent, it would fail the next call too.
        client.connectionPool().evictAll();
      }
      throw failure;
    }
    if (isUnprocessed(failure) && !(body.isOpened() && body.isOneShot()) && tries++ < MOST_TRIES) {
      body = new RequestContent(request.body());
      return;
    }
    if (protocol != null
        && !resent
        // What the last response left in OkHttp's buffer makes the next one malformed.
        && (reused || !(failure instanceof ProtocolException))
        && Sockets.mayResend(request.method())) {
      resent = true;
      client.connectionPool().evictAll(); // The server may have closed them all.
      return;
    }
    throw failure;
  }

  /** Tells whether the server has certainly not acted on the request. */
  private boolean isUnprocessed(IOException failure) {
    boolean headWasNotSent = protocol == Protocol.HTTP_2 && ownBody && !body.isOpened();
    // When a write fails, the reason that the server gave comes as a suppressed exception.
    return headWasNotSent
        || failure instanceof ConnectionCheck.StaleException
        || Stream.concat(Stream.of(failure), Stream.of(failure.getSuppressed()))
            .anyMatch(Attempt::isRefusedStream);
  }

  /** OkHttp's exceptions for a stream that the server never took up are not part of its API. */
  private static boolean isRefusedStream(Throwable failure) {
    return failure.getClass().getSimpleName().equals("ConnectionShutdownException")
        || String.valueOf(failure.getMessage()).endsWith("REFUSED_STREAM");
  }

  private boolean hasBody() {
    return request.body().length() != 0 || Sockets.expectsBody(request.method());
  }
}
