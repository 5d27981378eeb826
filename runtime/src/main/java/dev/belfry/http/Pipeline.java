package dev.belfry.http;

import dev.belfry.checks.Require;
import java.time.Clock;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;

/** A call's way through the credentials and the interceptors to the wire, from one position on. */
final class Pipeline implements Interceptor.Chain {
  private final Engine engine;
  private final Plan plan;
  private final CallState call;

  /** The index of the next interceptor; -1 is the credentials. */
  private final int next;

  private Pipeline(Engine engine, Plan plan, CallState call, int next) {
    this.engine = engine;
    this.plan = plan;
    this.call = call;
    this.next = next;
  }

  static CompletableFuture<Response<Content>> start(Engine engine, Plan plan, CallState call) {
    return call.await(
        new Pipeline(engine, plan, call, plan.credentials() != null ? -1 : 0)
            .proceed(plan.request()));
  }

  @Override
  public CompletableFuture<Response<Content>> proceed(Request request) {
    try {
      for (int at = next; at < engine.interceptors.size(); at++) {
        Interceptor interceptor =
            at < 0 ? Objects.requireNonNull(plan.credentials()) : engine.interceptors.get(at);
        if (at < 0 || !request.options().skips(interceptor)) {
          return Objects.requireNonNull(
              interceptor.intercept(request, new Pipeline(engine, plan, call, at + 1)),
              "An interceptor returned null.");
        }
      }
      return new Redirector(engine.redirects, plan, hop -> Wire.send(engine, plan, call, hop))
          .send(request);
    } catch (RuntimeException | Error e) {
      return CompletableFuture.failedFuture(e);
    }
  }

  @Override
  public <T> CompletableFuture<T> await(CompletableFuture<T> future) {
    return call.await(future);
  }

  @Override
  public CompletableFuture<Void> sleep(Duration time) {
    CompletableFuture<Void> due =
        engine.workers.at(clock().instant().plus(Require.notNegative(time, "time")));
    return call.await(due).whenComplete((ignored, failure) -> due.cancel(false));
  }

  @Override
  public Duration timeLeft() {
    return call.timeLeft();
  }

  @Override
  public Clock clock() {
    return engine.workers.clock;
  }

  @Override
  public void onEnd(Runnable action) {
    call.onAbort(Require.present(action, "action"));
  }

  @Override
  public void note(String key, String value) {
    call.notes.put(Require.text(key, "key"), Require.present(value, "value"));
  }

  @Override
  public void report(Throwable failure) {
    engine.events.report(
        call.request, next > 0 ? engine.interceptors.get(next - 1) : "the credentials", failure);
  }
}
