package dev.belfry.http;

import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * A step around each call of a resource, written once for blocking and asynchronous calls.
 *
 * <pre>{@code
 * Interceptor tracing = (request, chain) ->
 *     chain.proceed(request.withHeader("X-Request-Id", UUID.randomUUID().toString()));
 * }</pre>
 *
 * <p>In a blocking call the chain's futures are complete when they are returned, so everything runs
 * on the caller's thread. An interceptor should not block; it waits through its chain.
 */
@FunctionalInterface
public interface Interceptor {
  /** Answers a request, usually by passing it on. */
  CompletableFuture<Response<Content>> intercept(Request request, Chain chain);

  /**
   * Lets an interceptor refuse its place, by throwing {@link IllegalArgumentException}. It is
   * called when a resource is built, with the interceptors that were added after this one.
   */
  default void checkPlace(List<Interceptor> inside) {}

  /**
   * Returns the interceptor for one call, which by default is this one. It runs on the thread that
   * makes the call, and so can take that thread's context. In an asynchronous call {@link
   * #intercept} may run on another.
   *
   * <p>For integrations. An application seldom needs it.
   */
  default Interceptor forCall() {
    return this;
  }

  /** The rest of the pipeline, and the call that is passing through it. */
  interface Chain {
    /**
     * Passes a request on, and in a blocking call blocks for its response. A failure comes through
     * the future. It may be called again, to send another.
     */
    CompletableFuture<Response<Content>> proceed(Request request);

    /**
     * Returns a future that ends as the given one does, or fails if the call times out or is
     * cancelled first. In a blocking call this blocks until then.
     */
    <T> CompletableFuture<T> await(CompletableFuture<T> future);

    /**
     * Waits for some time on the resource's clock, as {@link #await} does.
     *
     * @throws IllegalArgumentException if the time is negative
     */
    CompletableFuture<Void> sleep(Duration time);

    /** Returns how long the call may still take. */
    Duration timeLeft();

    /** Returns the resource's clock. */
    Clock clock();

    /** Returns the resource's base URL, if it has one. For integrations. */
    default Optional<Url> baseUrl() {
      return Optional.empty();
    }

    /** Tells whether the caller gets a result for a status, and no exception. For integrations. */
    default boolean accepts(int status) {
      return status / 100 == 2;
    }

    /** Runs an action when the whole call has ended: for a streamed body, when that is closed. */
    void onEnd(Runnable action);

    /**
     * Adds to the {@link HttpException#context context} of the exception that the call may end
     * with.
     */
    void note(String key, String value);

    /**
     * Tells the resource's error listeners, or else the log, of a failure that the call survives.
     */
    void report(Throwable failure);
  }
}
