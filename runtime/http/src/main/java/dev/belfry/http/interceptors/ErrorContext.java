package dev.belfry.http.interceptors;

import dev.belfry.http.Content;
import dev.belfry.http.HttpException;
import dev.belfry.http.Interceptor;
import dev.belfry.http.Request;
import dev.belfry.http.Response;
import dev.belfry.support.Require;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/**
 * Adds facts to the {@link HttpException#context context} and the message of whatever a call fails
 * with. They are taken when the call starts.
 *
 * <pre>{@code
 * ErrorContext.of(request -> Map.of("tenant", currentTenant()))
 * }</pre>
 */
public final class ErrorContext implements Interceptor {
  private final Function<Request, Map<String, String>> facts;

  private ErrorContext(Function<Request, Map<String, String>> facts) {
    this.facts = facts;
  }

  /**
   * Returns an interceptor that asks {@code facts} for names and values at the start of each call.
   * The call fails if the function throws, or gives a blank name or a null value.
   */
  public static ErrorContext of(Function<Request, Map<String, String>> facts) {
    return new ErrorContext(Require.present(facts, "function"));
  }

  @Override
  public CompletableFuture<Response<Content>> intercept(Request request, Chain chain) {
    facts.apply(request).forEach(chain::note);
    return chain.proceed(request);
  }
}
