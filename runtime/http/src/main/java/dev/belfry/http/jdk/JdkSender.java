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
import java.util.concurrent.ForkJoinPool;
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
      if (state.isRetired()) {
        return state.answer().join();
      }
      throw new InterruptedIOException("The exchange was aborted.");
    } catch (IOException e) {
      return state.isRetired() ? state.answer().join() : state.failed(e);
    } finally {
      state.stopInterrupting();
      threads.leave(load);
      state.end();
    }
  }

  @Override
  public CompletableFuture<Response<Content>> sendAsync(Request request, Exchange exchange) {
    JdkClient jdk = client();
    // The client tells of a failure to connect only through the common pool.
    ForkJoinPool common = ForkJoinPool.commonPool();
    CompletableFuture<Response<Content>> blocking =
        common.getActiveThreadCount() >= common.getParallelism()
            ? threads.tryToBlock(() -> send(request, exchange))
            : null;
    return blocking != null
        ? blocking
        : sendAsync(jdk, request, prepare(jdk, request), exchange, 0);
  }

  private CompletableFuture<Response<Content>> sendAsync(
      JdkClient jdk, Request original, Request sending, Exchange exchange, int challenges) {
    JdkExchange state = new JdkExchange(jdk, sending, exchange);
    return sendOnceAsync(jdk, state)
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

  private CompletableFuture<Response<Content>> sendOnceAsync(JdkClient jdk, JdkExchange state) {
    HttpRequest converted = state.begin();
    // Its first task looks the host up, which must not block the caller.
    int load = threads.enter(true);
    CompletableFuture<@Nullable HttpResponse<Content>> sent = start(jdk, converted, state);
    state.cancelOnAbort(sent);
    // The client would complete its future on the common pool, or with few cores on a new thread.
    // It does neither for one that is complete already.
    Futures.relay(state.answer(), response -> sent.complete(null), failure -> {});
    Futures.whenEnded(
        sent,
        () -> {
          threads.leave(load);
          state.end();
        });
    return Futures.then(
        threads.aside(sent),
        response ->
            response == null
                ? state.answer()
                : CompletableFuture.completedFuture(state.received(response)),
        failure ->
            state.isRetired()
                ? state.answer()
                : failure instanceof IOException broken
                    ? attempt(() -> CompletableFuture.completedFuture(state.failed(broken)))
                    : CompletableFuture.failedFuture(failure));
  }

  private static CompletableFuture<@Nullable HttpResponse<Content>> start(
      JdkClient jdk, HttpRequest request, JdkExchange state) {
    try {
      return jdk.client.sendAsync(request, state);
    } catch (RuntimeException refused) {
      return CompletableFuture.failedFuture(refused);
    }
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
