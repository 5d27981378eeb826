package dev.belfry.http.call;

import dev.belfry.http.BodyException;
import dev.belfry.http.CallOptions;
import dev.belfry.http.Content;
import dev.belfry.http.HttpException;
import dev.belfry.http.Request;
import dev.belfry.http.Response;
import dev.belfry.http.Transport;
import dev.belfry.http.access.HttpAccess;
import dev.belfry.http.auth.Tokens;
import dev.belfry.http.body.BodyReader;
import dev.belfry.http.cookies.Cookies;
import dev.belfry.http.resource.ResourceThreads;
import dev.belfry.http.transports.Interruptible;
import dev.belfry.support.Futures;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The innermost step of a call: one exchange with a transport, from the request to the whole body.
 */
final class TransportStep implements Transport.Exchange, Interruptible {
  private final PipelineSetup setup;
  private final ResourceThreads threads;
  private final PreparedCall prepared;
  private final CallState call;
  private final Request request;

  /** The request as the transport gets it. */
  private final Request outgoing;

  private volatile @Nullable Runnable abort;
  private volatile boolean received;

  private TransportStep(
      PipelineSetup setup,
      ResourceThreads threads,
      PreparedCall prepared,
      CallState call,
      Request request) {
    this.setup = setup;
    this.threads = threads;
    this.prepared = prepared;
    this.call = call;
    this.request = request;
    this.outgoing =
        HttpAccess.get()
            .request(
                request.method(),
                request.url(),
                request.headers(),
                Upload.guard(request, call, threads),
                request.options(),
                HttpAccess.get().home(request));
  }

  static CompletableFuture<Response<Content>> send(
      PipelineSetup setup,
      ResourceThreads threads,
      PreparedCall prepared,
      CallState call,
      Request given) {
    Request request =
        prepared.withCookies(setup.cookies(), Tokens.withoutExpired(given, threads.clock()));
    HttpException aborted = call.abortIfDue();
    if (aborted != null) {
      return CompletableFuture.failedFuture(aborted);
    }
    if (prepared.settings().httpsOnly() && !request.url().scheme().equals("https")) {
      return CompletableFuture.failedFuture(
          new HttpException(request + " was not sent: this resource allows only https."));
    }
    checkSafeguarded(request);
    if (prepared.reading() == PreparedCall.Reading.EVENTS
        && HttpAccess.get().hidden(request.options()).buffered()) {
      throw new BodyException(
          request
              + " was not sent: a stream of events has no whole body, and an interceptor such as Integrity or BodySecurity asks for one. Skip it for this call.",
          null);
    }
    call.noteSent(request);
    TransportStep step = new TransportStep(setup, threads, prepared, call, request);
    call.onTheWire(true);
    if (call.isBlocking()) {
      try {
        return step.attempt(() -> step.receive(prepared.transport().send(step.outgoing, step)));
      } finally {
        call.waitOn(Thread.currentThread());
        call.restoreInterrupt();
      }
    }
    return Futures.then(
        call.await(prepared.transport().sendAsync(step.outgoing, step)),
        response -> step.attempt(() -> step.receive(response)),
        step::failed);
  }

  /**
   * Throws if the call still asks for a safeguard, which means that no interceptor has given it.
   */
  private static void checkSafeguarded(Request request) {
    CallOptions options = request.options();
    if (!options.protection().orElse(Set.of()).isEmpty()) {
      throw new BodyException(
          request
              + " was not sent: it asks for "
              + options.protection().get()
              + ", and has no key. Give the resource a BodySecurity.",
          null);
    }
    if (options.integrity().isPresent()) {
      throw new BodyException(
          request
              + " was not sent: nothing would check its hash. Give the resource Integrity.create().",
          null);
    }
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
    Cookies cookies = setup.cookies();
    if (cookies != null) {
      cookies.keep(request, response.headers());
    }
    Response<Content> whole =
        BodyReader.receive(
            request,
            HttpAccess.get().answering(response, request),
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
      return HttpAccess.get()
          .connectionFailed(request, Objects.requireNonNull(unchecked.getCause()));
    }
    if (failure instanceof IOException broken) {
      return HttpAccess.get().connectionFailed(request, broken);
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
  public void expectInterrupt() {
    call.waitOn(null);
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
    return prepared.streamed()
            && status / 100 == 2
            && !HttpAccess.get().hidden(request.options()).buffered()
        ? -1
        : setup.maxBodySize();
  }

  @Override
  public CompletableFuture<Response<Content>> sendOnAnotherThread() {
    Callable<Response<Content>> exchange =
        () -> {
          throwIfAborted();
          call.onTheWire(true);
          return receive(prepared.transport().send(outgoing, this));
        };
    call.onTheWire(false); // A wait for a thread is not the server's silence.
    return CompletableFuture.completedFuture(exchange)
        .thenComposeAsync(this::attempt, threads::block);
  }

  private void throwIfAborted() {
    HttpException aborted = call.abortIfDue();
    if (aborted != null) {
      throw aborted;
    }
  }
}
