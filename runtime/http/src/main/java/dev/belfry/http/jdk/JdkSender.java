package dev.belfry.http.jdk;

import dev.belfry.http.Content;
import dev.belfry.http.Request;
import dev.belfry.http.Response;
import dev.belfry.http.Transport;
import dev.belfry.http.access.HttpAccess;
import dev.belfry.support.Futures;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Sends requests through the JDK's client, and answers the challenges that they meet. */
public final class JdkSender implements Transport {
  private final Consumer<HttpClient.Builder> settings;
  private final JdkThreads threads = new JdkThreads();
  private volatile @Nullable JdkClient client;

  public JdkSender(Consumer<HttpClient.Builder> settings) {
    this.settings = settings;
  }

  /** Makes the client on first use, since it starts a thread. */
  private JdkClient client() {
    JdkClient known = client;
    if (known != null) {
      return known;
    }
    synchronized (this) {
      if (threads.isClosed()) {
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
        return HttpAccess.get().answering(response, request);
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
                          ? CompletableFuture.completedFuture(
                              HttpAccess.get().answering(response, original))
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
      threads.close();
    }
  }
}
