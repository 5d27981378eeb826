package dev.belfry.http;

import dev.belfry.checks.Daemons;
import dev.belfry.checks.Require;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The transport on the JDK's own {@code HttpClient}: HTTP/2 over TLS, HTTP/1.1 otherwise, and no
 * thread held by an asynchronous call. A modular application must require {@code java.net.http}.
 */
public final class JdkTransport implements Transport {
  private final Consumer<HttpClient.Builder> settings;
  private final ExecutorService threads =
      Executors.newCachedThreadPool(Daemons.named("belfry-http-jdk"));
  private volatile @Nullable HttpClient client;

  private JdkTransport(Consumer<HttpClient.Builder> settings) {
    this.settings = settings;
  }

  /** Makes a transport with the JDK's defaults. */
  public static JdkTransport create() {
    return new JdkTransport(builder -> {});
  }

  /**
   * Makes a transport whose client has other settings, such as an {@code SSLContext}, a proxy or a
   * connect timeout. Its redirect policy and its executor are Belfry's to set.
   */
  public static JdkTransport create(Consumer<HttpClient.Builder> settings) {
    return new JdkTransport(Require.present(settings, "settings"));
  }

  /** Makes the client on first use, since it starts a thread. */
  private HttpClient client() {
    HttpClient known = client;
    if (known != null) {
      return known;
    }
    synchronized (this) {
      if (threads.isShutdown()) {
        throw new IllegalStateException("This transport is closed.");
      }
      if (client == null) {
        HttpClient.Builder builder = HttpClient.newBuilder();
        settings.accept(builder);
        client = builder.followRedirects(HttpClient.Redirect.NEVER).executor(threads).build();
      }
      return client;
    }
  }

  @Override
  public Response<Content> send(Request request, Exchange exchange) throws IOException {
    JdkExchange state = new JdkExchange(request, exchange);
    HttpRequest converted = convert(request, state);
    // The blocking send is much the cheaper, and an interrupt is the only way to end it early.
    state.interruptOnAbort();
    try {
      return convert(request, client().send(converted, state));
    } catch (InterruptedException e) {
      if (!state.stopInterrupting()) {
        Thread.currentThread().interrupt();
      }
      throw new InterruptedIOException("The exchange was aborted.");
    } finally {
      state.stopInterrupting();
      state.closeUpload();
    }
  }

  @Override
  public CompletableFuture<Response<Content>> sendAsync(Request request, Exchange exchange) {
    JdkExchange state = new JdkExchange(request, exchange);
    CompletableFuture<HttpResponse<Object>> sent =
        client().sendAsync(convert(request, state), state);
    state.cancelOnAbort(sent);
    return sent.whenComplete((response, failure) -> state.closeUpload())
        .thenApply(response -> convert(request, response));
  }

  private static HttpRequest convert(Request request, JdkExchange state) {
    HttpRequest.Builder builder;
    try {
      builder = HttpRequest.newBuilder(request.url().toUri());
    } catch (IllegalArgumentException quotingTheQuery) {
      throw new HttpException(
          request + " failed: the JDK's client does not accept this host name.");
    }
    if (request.url().scheme().equals("http")) {
      // Otherwise the client offers "Upgrade: h2c", which some servers answer with an error.
      builder.version(HttpClient.Version.HTTP_1_1);
    }
    request.headers().lines().forEach(line -> builder.header(line.getKey(), line.getValue()));
    if (request.method().equals("GET") && request.body().length() == 0) {
      return builder.build();
    }
    return builder.method(request.method(), publisher(request.body(), state)).build();
  }

  private static BodyPublisher publisher(Content body, JdkExchange state) {
    byte[] held = body.held();
    if (held != null || body.length() == 0) {
      return held == null || held.length == 0
          ? BodyPublishers.noBody()
          : BodyPublishers.ofByteArray(held);
    }
    BodyPublisher stream = BodyPublishers.ofInputStream(state::openUpload);
    return body.length() < 0 ? stream : BodyPublishers.fromPublisher(stream, body.length());
  }

  private static Response<Content> convert(Request request, HttpResponse<Object> response) {
    List<Map.Entry<String, String>> lines = new ArrayList<>();
    response
        .headers()
        .map()
        .forEach(
            (name, values) -> {
              if (!name.startsWith(":")) {
                values.forEach(value -> lines.add(Map.entry(name, value)));
              }
            });
    return Response.of(
        request,
        response.statusCode(),
        Headers.received(lines),
        JdkExchange.content(response.body()));
  }

  @Override
  public synchronized void close() {
    HttpClient closing = client;
    client = null;
    try {
      if (closing instanceof AutoCloseable closeable) {
        closeable.close();
      } else if (closing != null) {
        endSelector(closing);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (Exception e) {
      throw new HttpException("The JDK's client could not be closed.", e);
    } finally {
      Workers.end(threads);
    }
  }

  /**
   * Before Java 21 a client has no close, but an interrupted selector closes its connections and
   * ends.
   */
  private static void endSelector(HttpClient client) throws InterruptedException {
    String name =
        String.valueOf(client).replaceFirst(".*\\((\\d+)\\)$", "HttpClient-$1-SelectorManager");
    for (Thread thread : Thread.getAllStackTraces().keySet()) {
      if (thread.getName().equals(name)) {
        thread.interrupt();
        thread.join(1000);
      }
    }
  }
}
