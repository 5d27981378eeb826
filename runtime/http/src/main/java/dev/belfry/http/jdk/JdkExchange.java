package dev.belfry.http.jdk;

import dev.belfry.http.Content;
import dev.belfry.http.Headers;
import dev.belfry.http.Request;
import dev.belfry.http.Response;
import dev.belfry.http.Transport;
import dev.belfry.http.access.HttpAccess;
import dev.belfry.http.body.Streams;
import dev.belfry.http.transports.Interruptible;
import dev.belfry.http.transports.Logins;
import dev.belfry.support.Futures;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.ProtocolException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One exchange on the JDK's client: what it has open, and how each of those is aborted. */
final class JdkExchange implements HttpResponse.BodyHandler<Content> {
  private final JdkClient jdk;
  private final Request request;
  private final Transport.Exchange exchange;
  private final URI uri;

  /** The response's headers, once the client has read them. */
  private volatile Map<String, List<String>> headers = Map.of();

  private volatile boolean fromProxy;

  /** The response, as soon as its body is whole or can be streamed. */
  private final CompletableFuture<Response<Content>> answer = new CompletableFuture<>();

  private volatile @Nullable LastBody last;

  // Guarded by this.
  private boolean aborted;
  private @Nullable Thread blocked;
  private boolean interrupted;
  private @Nullable CompletableFuture<?> sent;
  private @Nullable JdkBody body;
  private @Nullable InputStream upload;

  JdkExchange(JdkClient jdk, Request request, Transport.Exchange exchange) {
    this.jdk = jdk;
    this.request = request;
    this.exchange = exchange;
    this.uri = request.url().toUri();
  }

  /** Returns the request as the client takes it. {@link #end} must follow. */
  HttpRequest begin() {
    if (uri.getHost() == null) {
      throw JdkFailures.hostName(request);
    }
    HttpRequest.Builder builder = HttpRequest.newBuilder(uri);
    if (request.url().scheme().equals("http")) {
      // Otherwise a client for HTTP/2 offers "Upgrade: h2c", which some servers answer with an
      // error.
      builder.version(HttpClient.Version.HTTP_1_1);
    }
    request.headers().lines().forEach(line -> builder.header(line.getKey(), line.getValue()));
    if (!request.method().equals("GET") || request.body().length() != 0) {
      builder.method(request.method(), publisher());
    }
    HttpRequest converted = builder.build();
    jdk.open.put(uri, this);
    return converted;
  }

  void noteHeaders(Map<String, List<String>> read) {
    headers = read;
  }

  boolean readsAnUpload() {
    return HttpAccess.get().bytes(request.body()).held() == null && request.body().length() != 0;
  }

  private BodyPublisher publisher() {
    long length = request.body().length();
    if (!readsAnUpload()) {
      return length == 0
          ? BodyPublishers.noBody()
          : BodyPublishers.ofByteArray(HttpAccess.get().bytes(request.body()).all());
    }
    BodyPublisher stream = BodyPublishers.ofInputStream(this::openUpload);
    return length < 0 ? stream : BodyPublishers.fromPublisher(stream, length);
  }

  Response<Content> received(HttpResponse<Content> response) {
    // A proxy's answer to the request for a tunnel comes with no body at all.
    fromProxy = response.body() == null;
    return fromProxy
        ? response(response.statusCode(), response.headers().map(), Content.empty())
        : answer.join();
  }

  CompletableFuture<Response<Content>> answer() {
    return answer;
  }

  /** Tells whether the exchange was cancelled only to close its connection, and has its answer. */
  boolean isRetired() {
    LastBody retiring = last;
    return retiring != null && retiring.isWhole();
  }

  /** Returns the response that the client has wrongly refused, or else throws. */
  Response<Content> failed(IOException failure) throws IOException {
    if (JdkFailures.isDrop(failure)) {
      jdk.closing.dropped(request.url());
    }
    if (JdkFailures.isFramed204(failure)) {
      return response(204, headers, Content.empty());
    }
    throw JdkFailures.explain(failure, request, () -> jdk.proxyFor(request));
  }

  private Response<Content> response(int status, Map<String, List<String>> headers, Content body) {
    List<Map.Entry<String, String>> lines = new ArrayList<>();
    headers.forEach(
        (name, values) -> {
          if (!name.startsWith(":")) {
            values.forEach(value -> lines.add(Map.entry(name, value)));
          }
        });
    return Response.of(request, status, Headers.received(lines), body);
  }

  /** Returns the request that answers a challenge, or null if the response stands. */
  @Nullable Request followUp(Request original, Response<Content> response, int challenges)
      throws IOException {
    if (response.status() != 401 && response.status() != 407) {
      return null;
    }
    InetSocketAddress proxy = jdk.proxyFor(request);
    // Inside a tunnel it is the server that speaks, whatever its status.
    boolean proxyAsks = fromProxy || request.url().scheme().equals("http");
    Request next =
        challenges == Logins.MOST_CHALLENGES
            ? null
            : jdk.logins.answer(
                original, request, response.status(), response.headers(), proxyAsks ? proxy : null);
    if (next == null && fromProxy) {
      throw JdkFailures.tunnel(request, proxy);
    }
    return next;
  }

  void end() {
    jdk.open.remove(uri);
    LastBody retiring = last;
    if (retiring != null) {
      retiring.release();
    }
    closeUpload();
  }

  void interruptOnAbort() {
    synchronized (this) {
      blocked = Thread.currentThread();
    }
    exchange.onAbort(this::abort);
  }

  /** Takes back the interrupt that an abort made, and tells whether there was one. */
  synchronized boolean stopInterrupting() {
    boolean ours = interrupted;
    if (ours) {
      Thread.interrupted();
    }
    blocked = null;
    interrupted = false;
    return ours;
  }

  void cancelOnAbort(CompletableFuture<?> future) {
    synchronized (this) {
      sent = future;
    }
    if (isRetired()) {
      cancel();
    }
    exchange.onAbort(this::abort);
  }

  private void abort() {
    JdkBody receiving;
    synchronized (this) {
      aborted = true;
      receiving = body;
    }
    cancel();
    if (receiving != null) {
      receiving.abort();
    }
  }

  private void cancel() {
    CompletableFuture<?> sending;
    synchronized (this) {
      sending = sent;
      if (blocked != null && !blocked.isInterrupted()) {
        interrupted = true;
        blocked.interrupt();
      }
    }
    if (sending != null) {
      sending.cancel(true);
    }
  }

  @Override
  public HttpResponse.BodySubscriber<Content> apply(HttpResponse.ResponseInfo response) {
    exchange.progress();
    boolean bodiless = request.method().equals("HEAD") || response.statusCode() == 304;
    long length = bodiless ? 0 : response.headers().firstValueAsLong("Content-Length").orElse(-1);
    long limit = exchange.bufferLimit(response.statusCode());
    JdkBody receiving =
        new JdkBody(
            request,
            length,
            limit,
            exchange::progress,
            content ->
                answer.complete(
                    response(response.statusCode(), response.headers().map(), content)));
    Futures.relay(receiving.getBody(), content -> {}, answer::completeExceptionally);
    boolean late;
    synchronized (this) {
      body = receiving;
      late = aborted;
    }
    if (late) {
      receiving.abort();
    } else if (length > 0
        && response.headers().allValues("Transfer-Encoding").stream()
            .anyMatch("chunked"::equalsIgnoreCase)) {
      // The client would go by the length, and return the chunks' framing as the body.
      receiving.onError(
          new ProtocolException(
              "The response is chunked and has a Content-Length too. ApacheTransport and OkHttpTransport can read that."));
    }
    if (response.version() == HttpClient.Version.HTTP_2
        || !jdk.closing.mustRetire(request.url(), response.headers())) {
      return receiving;
    }
    boolean chunked = length < 0 && response.statusCode() != 204;
    last =
        new LastBody(
            receiving, response.statusCode(), length, () -> chunked && cancelAfterTheBody());
    return last;
  }

  /** Tells whether it could. */
  private boolean cancelAfterTheBody() {
    synchronized (this) {
      if (blocked != null) {
        if (!(exchange instanceof Interruptible watched)) {
          return false;
        }
        watched.expectInterrupt();
      }
    }
    cancel();
    return true;
  }

  private InputStream openUpload() {
    closeUpload();
    try {
      InputStream opened = request.body().open();
      synchronized (this) {
        upload = opened;
      }
      return opened;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The client closes an upload only if it reads it to the end. */
  private void closeUpload() {
    InputStream open;
    synchronized (this) {
      open = upload;
      upload = null;
    }
    Streams.closeQuietly(open);
  }
}
