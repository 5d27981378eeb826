package dev.belfry.http.interceptors;

import dev.belfry.http.Content;
import dev.belfry.http.Interceptor;
import dev.belfry.http.Request;
import dev.belfry.http.Response;
import dev.belfry.support.Futures;
import dev.belfry.support.Require;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/**
 * Logs a line for each request and one for its outcome. It shows no body, no query value, and the
 * values only of standard headers that cannot be secret.
 *
 * <pre>{@code
 * Resource.builder().use(Logging.create())
 * }</pre>
 */
public final class Logging implements Interceptor {
  private final Consumer<String> log;

  private Logging(Consumer<String> log) {
    this.log = log;
  }

  /**
   * Returns an interceptor that logs at {@code INFO} to the {@code System.Logger} named {@code
   * dev.belfry.http}.
   */
  public static Logging create() {
    System.Logger logger = System.getLogger("dev.belfry.http");
    return to(line -> logger.log(System.Logger.Level.INFO, line));
  }

  /** Returns an interceptor that gives each line to {@code log}. If that throws, the call fails. */
  public static Logging to(Consumer<String> log) {
    return new Logging(Require.present(log, "log"));
  }

  @Override
  public CompletableFuture<Response<Content>> intercept(Request request, Chain chain) {
    String query =
        request.url().queryParameters().isEmpty()
            ? ""
            : " with " + request.url().queryParameters().keySet();
    log.accept("--> " + request + query + " " + request.headers());
    Instant start = chain.clock().instant();
    return chain
        .proceed(request)
        .whenComplete(
            (response, failure) -> {
              String outcome =
                  failure != null
                      ? Futures.unwrap(failure).getClass().getSimpleName()
                      : response.status()
                          + (response.fromCache() ? " from the cache " : " ")
                          + response.headers();
              log.accept(
                  "<-- "
                      + request
                      + " in "
                      + Duration.between(start, chain.clock().instant()).toMillis()
                      + " ms: "
                      + outcome);
            });
  }
}
