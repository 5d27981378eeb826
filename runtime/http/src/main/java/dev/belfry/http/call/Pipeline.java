package dev.belfry.http.call;

import dev.belfry.http.Content;
import dev.belfry.http.Interceptor;
import dev.belfry.http.Request;
import dev.belfry.http.Response;
import dev.belfry.http.Url;
import dev.belfry.http.resource.ResourceThreads;
import dev.belfry.support.Require;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** A call's way through the credentials and the interceptors to the wire, from one position on. */
final class Pipeline implements Interceptor.Chain {
  private final PipelineSetup setup;
  private final ResourceThreads threads;
  private final PreparedCall prepared;
  private final CallState call;

  /** What {@link Interceptor#forCall} has made of the resource's interceptors. */
  private final List<Interceptor> own;

  /** The index of the next interceptor; -1 is the credentials. */
  private final int next;

  private Pipeline(
      PipelineSetup setup,
      ResourceThreads threads,
      PreparedCall prepared,
      CallState call,
      List<Interceptor> own,
      int next) {
    this.setup = setup;
    this.threads = threads;
    this.prepared = prepared;
    this.call = call;
    this.own = own;
    this.next = next;
  }

  static CompletableFuture<Response<Content>> start(
      PipelineSetup setup,
      ResourceThreads threads,
      PreparedCall prepared,
      CallState call,
      List<Interceptor> own) {
    return call.await(
        new Pipeline(setup, threads, prepared, call, own, prepared.credentials() != null ? -1 : 0)
            .proceed(prepared.request()));
  }

  @Override
  public CompletableFuture<Response<Content>> proceed(Request request) {
    try {
      for (int at = next; at < setup.interceptors().size(); at++) {
        Interceptor interceptor =
            at < 0 ? Objects.requireNonNull(prepared.credentials()) : setup.interceptors().get(at);
        if (at < 0 || !isSkipped(interceptor, request)) {
          return Objects.requireNonNull(
              (at < 0 ? interceptor : own.get(at))
                  .intercept(request, new Pipeline(setup, threads, prepared, call, own, at + 1)),
              "An interceptor returned null.");
        }
      }
      return new Redirector(
              setup.redirects(),
              prepared.settings(),
              prepared.ownHeaders(),
              hop -> TransportStep.send(setup, threads, prepared, call, hop))
          .send(request);
    } catch (Throwable e) { // Code in Kotlin need not declare it.
      return CompletableFuture.failedFuture(e);
    }
  }

  private static boolean isSkipped(Interceptor interceptor, Request request) {
    Set<Class<?>> skipped = request.options().skipped();
    return !skipped.isEmpty() && skipped.stream().anyMatch(type -> type.isInstance(interceptor));
  }

  @Override
  public <T> CompletableFuture<T> await(CompletableFuture<T> future) {
    return call.await(future);
  }

  @Override
  public CompletableFuture<Void> sleep(Duration time) {
    CompletableFuture<Void> due =
        threads.at(clock().instant().plus(Require.notNegative(time, "time")));
    return call.await(due).whenComplete((ignored, failure) -> due.cancel(false));
  }

  @Override
  public Duration timeLeft() {
    return call.timeLeft();
  }

  @Override
  public Clock clock() {
    return threads.clock();
  }

  @Override
  public Optional<Url> baseUrl() {
    return Optional.ofNullable(prepared.settings().baseUrl());
  }

  @Override
  public boolean accepts(int status) {
    return status / 100 == 2 || prepared.alsoAccepted().test(status);
  }

  @Override
  public void onEnd(Runnable action) {
    call.onAbort(Require.present(action, "action"));
  }

  @Override
  public void note(String key, String value) {
    call.note(Require.text(key, "key"), Require.present(value, "value"));
  }

  @Override
  public void report(Throwable failure) {
    call.news()
        .survived(next > 0 ? setup.interceptors().get(next - 1) : "the credentials", failure);
  }
}
