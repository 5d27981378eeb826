package dev.belfry.http;

import dev.belfry.checks.Futures;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The innermost step of a call: one exchange with a transport, from the request to the whole body.
 */
final class Wire implements Transport.Exchange {
  private final Engine engine;
  private final Plan plan;
  private final CallState call;
  private final Request request;

  /** The request as the transport gets it. */
  private final Request outgoing;

  private volatile @Nullable Runnable abort;
  private volatile boolean received;

  private Wire(Engine engine, Plan plan, CallState call, Request request) {
    this.engine = engine;
    this.plan = plan;
    this.call = call;
    this.request = request;
    this.outgoing = request.carrying(Upload.guard(request, call, engine.workers));
  }

  static CompletableFuture<Response<Content>> send(
      Engine engine, Plan plan, CallState call, Request given) {
    Request request =
        plan.withCookies(
            engine.cookies,
            given
                .options()
                .token()
                .map(token -> token.withdrawIfExpired(given, engine.workers.clock.instant()))
                .orElse(given));
    HttpException aborted = call.abortIfDue();
    if (aborted != null) {
      return CompletableFuture.failedFuture(aborted);
    }
    if (plan.defaults().httpsOnly() && !request.url().scheme().equals("https")) {
      return CompletableFuture.failedFuture(
          new HttpException(request + " was not sent: this resource allows only https."));
    }
    request.options().checkSafeguarded(request);
    call.lastSent = request;
    Wire wire = new Wire(engine, plan, call, request);
    call.onTheWire(true);
    if (call.blocking) {
      try {
        return wire.attempt(() -> wire.receive(plan.transport().send(wire.outgoing, wire)));
      } finally {
        call.restoreInterrupt();
      }
    }
    return Futures.then(
        call.await(plan.transport().sendAsync(wire.outgoing, wire)),
        response -> wire.attempt(() -> wire.receive(response)),
        wire::failed);
  }

  private CompletableFuture<Response<Content>> attempt(Callable<Response<Content>> exchange) {
    try {
      return CompletableFuture.completedFuture(exchange.call());
    } catch (Exception e) {
      if (e instanceof InterruptedException) { // Code in Kotlin need not declare it.
        Thread.currentThread().interrupt();
      }
      return failed(e);
    }
  }

  private Response<Content> receive(Response<Content> response) throws IOException {
    if (received) {
      return response;
    }
    long limit = bufferLimit(response.status());
    progress();
    if (engine.cookies != null) {
      engine.cookies.keep(request, response.headers());
    }
    Response<Content> whole =
        Bodies.receive(
            request,
            response.answering(request),
            limit,
            call.hasIdleLimit() ? this::progress : null);
    call.onTheWire(false);
    received = true;
    if (limit >= 0) {
      call.forget(abort);
      // An abort closes the connection, which can look like the end of a body with no length.
      throwIfAborted();
    }
    return whole;
  }

  private CompletableFuture<Response<Content>> failed(Throwable thrown) {
    HttpException aborted = call.abortIfDue();
    call.onTheWire(false);
    Runnable open = abort;
    call.forget(open);
    if (open != null) {
      open.run();
    }
    return CompletableFuture.failedFuture(
        aborted != null ? aborted : classify(Futures.unwrap(thrown)));
  }

  private Throwable classify(Throwable failure) {
    // A client may wrap a failure of ours on its way out.
    Throwable cause = failure;
    for (int depth = 0; cause != null && depth < 5; depth++, cause = cause.getCause()) {
      if (cause instanceof HttpException) {
        return cause;
      }
    }
    if (failure instanceof UncheckedIOException unchecked) {
      return new ConnectionException(request, Objects.requireNonNull(unchecked.getCause()));
    }
    if (failure instanceof IOException broken) {
      return new ConnectionException(request, broken);
    }
    return failure instanceof Error
        ? failure
        : new HttpException(request + " failed: " + failure, failure);
  }

  @Override
  public void onAbort(Runnable abort) {
    call.forget(this.abort);
    this.abort = abort;
    call.onAbort(abort);
  }

  @Override
  public Duration timeLeft() {
    return call.timeLeft();
  }

  @Override
  public void progress() {
    call.progress();
  }

  @Override
  public long bufferLimit(int status) {
    return plan.streamed() && status / 100 == 2 && !request.options().isBuffered()
        ? -1
        : engine.maxBodySize;
  }

  @Override
  public CompletableFuture<Response<Content>> sendOnAnotherThread() {
    Callable<Response<Content>> exchange =
        () -> {
          throwIfAborted();
          call.onTheWire(true);
          return receive(plan.transport().send(outgoing, this));
        };
    call.onTheWire(false); // A wait for a thread is not the server's silence.
    return CompletableFuture.completedFuture(exchange)
        .thenComposeAsync(this::attempt, engine.workers::block);
  }

  private void throwIfAborted() {
    HttpException aborted = call.abortIfDue();
    if (aborted != null) {
      throw aborted;
    }
  }
}
