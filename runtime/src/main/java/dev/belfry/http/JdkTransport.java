package dev.belfry.http;

import dev.belfry.checks.Futures;
import dev.belfry.checks.Require;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The transport on the JDK's own {@code HttpClient}. It speaks HTTP/1.1, and an asynchronous call
 * holds no thread. A modular application must require {@code java.net.http}.
 */
public final class JdkTransport implements Transport {
  private final Consumer<HttpClient.Builder> settings;
  private final JdkThreads threads = new JdkThreads();
  private volatile @Nullable JdkClient client;

  private JdkTransport(Consumer<HttpClient.Builder> settings) {
    this.settings = settings;
  }

  /** Makes a transport with the JVM's proxy and TLS settings. */
  public static JdkTransport create() {
    return new JdkTransport(builder -> {});
  }

  /**
   * Makes a transport whose client has other settings, such as an {@code SSLContext}, a proxy, an
   * authenticator or a connect timeout. Its redirect policy and its executor are Belfry's to set.
   *
   * <p>{@code version(HTTP_2)} chooses HTTP/2 over TLS. The JDK's then fails calls when a server
   * retires a connection or has no stream free, which {@code OkHttpTransport} does not.
   */
  public static JdkTransport create(Consumer<HttpClient.Builder> settings) {
    return new JdkTransport(Require.present(settings, "settings"));
  }

  /** Makes the client on first use, since it starts a thread. */
  private JdkClient client() {
    JdkClient known = client;
    if (known != null) {
      return known;
    }
    synchronized (this) {
      if (threads.pool.isShutdown()) {
        throw new IllegalStateException("This transport is closed.");
      }
      if (client == null) {
        client = new JdkClient(settings, threads);
      }
      return client;
    }
  }

  @Override
  public Response<Content> send(Request request, Exchange exchange) throws IOException {
    JdkClient jdk = client();
    Request sending = prepare(jdk, request);
    for (int challenges = 0; ; challenges++) {
      JdkExchange state = new JdkExchange(jdk, sending, exchange);
      Response<Content> response = sendOnce(jdk, state);
      sending = state.followUp(request, response, challenges);
      if (sending == null) {
        return response.answering(request);
      }
    }
  }

  private static Request prepare(JdkClient jdk, Request request) {
    return jdk.logins.mayPrepare(request)
        ? jdk.logins.prepare(request, jdk.proxyFor(request))
        : request;
  }

  private Response<Content> sendOnce(JdkClient jdk, JdkExchange state) throws IOException {
    HttpRequest converted = state.begin();
    int load = threads.enter(jdk.runsUsersCode || state.readsAnUpload());
    try {
      // The blocking send is much the cheaper, and an interrupt is the only way to end it early.
      state.interruptOnAbort();
      return state.received(jdk.client.send(converted, state));
    } catch (InterruptedException e) {
      if (!state.stopInterrupting()) {
        Thread.currentThread().interrupt();
      }
      throw new InterruptedIOException("The exchange was aborted.");
    } catch (IOException e) {
      return state.failed(e);
    } finally {
      state.stopInterrupting();
      threads.leave(load);
      state.end();
    }
  }

  @Override
  public CompletableFuture<Response<Content>> sendAsync(Request request, Exchange exchange) {
    JdkClient jdk = client();
    return sendAsync(jdk, request, prepare(jdk, request), exchange, 0);
  }

  private CompletableFuture<Response<Content>> sendAsync(
      JdkClient jdk, Request original, Request sending, Exchange exchange, int challenges) {
    JdkExchange state = new JdkExchange(jdk, sending, exchange);
    HttpRequest converted = state.begin();
    // Its first task looks the host up, which must not block the caller.
    int load = threads.enter(true);
    CompletableFuture<HttpResponse<Content>> sent =
        CompletableFuture.completedFuture(converted)
            .thenCompose(
                request -> {
                  CompletableFuture<HttpResponse<Content>> started =
                      jdk.client.sendAsync(request, state);
                  state.cancelOnAbort(started);
                  return started;
                })
            .whenComplete(
                (response, failure) -> {
                  threads.leave(load);
                  state.end();
                });
    return Futures.then(
            sent,
            response -> CompletableFuture.completedFuture(state.received(response)),
            failure ->
                failure instanceof IOException broken
                    ? attempt(() -> CompletableFuture.completedFuture(state.failed(broken)))
                    : CompletableFuture.failedFuture(failure))
        .thenCompose(
            response ->
                attempt(
                    () -> {
                      Request next = state.followUp(original, response, challenges);
                      return next == null
                          ? CompletableFuture.completedFuture(response.answering(original))
                          : sendAsync(jdk, original, next, exchange, challenges + 1);
                    }));
  }

  private static <T> CompletableFuture<T> attempt(Callable<CompletableFuture<T>> step) {
    try {
      return step.call();
    } catch (Exception e) {
      return CompletableFuture.failedFuture(e);
    }
  }

  @Override
  public synchronized void close() {
    JdkClient closing = client;
    client = null;
    try {
      if (closing != null) {
        closing.close();
      }
    } finally {
      Workers.end(threads.pool);
    }
  }
}
