package dev.belfry.http.interceptors;

import dev.belfry.http.Content;
import dev.belfry.http.Interceptor;
import dev.belfry.http.Request;
import dev.belfry.http.Response;
import dev.belfry.support.Require;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;

/**
 * Changes each request, or each response, with a function.
 *
 * <pre>{@code
 * Resource.builder().use(Transform.requests(request -> request.withHeader("X-App", "shop")))
 * }</pre>
 *
 * <p>If the function throws, the call fails.
 */
public final class Transform implements Interceptor {
  private final UnaryOperator<Request> requests;
  private final UnaryOperator<Response<Content>> responses;

  private Transform(UnaryOperator<Request> requests, UnaryOperator<Response<Content>> responses) {
    this.requests = requests;
    this.responses = responses;
  }

  /** Returns an interceptor that changes each request before it is sent. */
  public static Transform requests(UnaryOperator<Request> change) {
    return new Transform(Require.present(change, "function"), UnaryOperator.identity());
  }

  /** Returns an interceptor that changes each response before it is decoded. */
  public static Transform responses(UnaryOperator<Response<Content>> change) {
    return new Transform(UnaryOperator.identity(), Require.present(change, "function"));
  }

  @Override
  public CompletableFuture<Response<Content>> intercept(Request request, Chain chain) {
    return chain.proceed(requests.apply(request)).thenApply(responses);
  }
}
