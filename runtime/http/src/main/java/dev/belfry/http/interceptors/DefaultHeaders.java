package dev.belfry.http.interceptors;

import dev.belfry.http.Content;
import dev.belfry.http.Interceptor;
import dev.belfry.http.Request;
import dev.belfry.http.Response;
import dev.belfry.support.Require;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * Adds headers that are worked out for each call, where the request lacks them. Like the resource's
 * default headers, they are sent only to the resource's own origin.
 *
 * <pre>{@code
 * DefaultHeaders.of(() -> Map.of("X-Request-Id", UUID.randomUUID().toString()))
 * }</pre>
 */
public final class DefaultHeaders implements Interceptor {
  private final Supplier<Map<String, String>> headers;

  private DefaultHeaders(Supplier<Map<String, String>> headers) {
    this.headers = headers;
  }

  /**
   * Returns an interceptor that asks {@code headers} for the names and values on each call. The
   * call fails if the supplier throws, or gives a name or value that is not valid in a header.
   */
  public static DefaultHeaders of(Supplier<Map<String, String>> headers) {
    return new DefaultHeaders(Require.present(headers, "supplier"));
  }

  @Override
  public CompletableFuture<Response<Content>> intercept(Request request, Chain chain) {
    Request filled = request;
    if (request.isForOwnOrigin()) {
      for (Map.Entry<String, String> header : headers.get().entrySet()) {
        filled =
            filled.headers().has(header.getKey())
                ? filled
                : filled.withHeader(header.getKey(), header.getValue());
      }
    }
    return chain.proceed(filled);
  }
}
