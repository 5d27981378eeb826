package dev.belfry.http.interceptors;

import dev.belfry.http.ConnectionException;
import dev.belfry.http.Content;
import dev.belfry.http.Interceptor;
import dev.belfry.http.Request;
import dev.belfry.http.Response;
import dev.belfry.http.access.Repeats;
import dev.belfry.http.syntax.HttpDates;
import dev.belfry.support.Futures;
import dev.belfry.support.Require;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Sends a request again after a temporary failure. Immutable: each method returns a changed copy.
 *
 * <pre>{@code
 * Resource.builder().use(Retry.withBackoff().retries(5))
 * }</pre>
 *
 * <p>Whatever {@link #when} says, it retries only a request that can safely arrive twice: one with
 * an idempotent method, an {@code Idempotency-Key}, or {@code @Idempotent}; and whose body is not a
 * stream. It waits as long as {@code Retry-After} asks, and gives up at once if a wait would pass
 * the call's deadline. When it gives up, the caller gets the last attempt's response or failure.
 */
public final class Retry implements Interceptor {

  /**
   * How one attempt ended.
   *
   * @param number which attempt it was, from 1
   * @param response the response, if there was one
   * @param failure the failure, if there was no response
   */
  public record Attempt(
      int number, Optional<Response<Content>> response, Optional<Throwable> failure) {
    /**
     * Tells whether the attempt failed in a way that is likely to be temporary: a connection
     * failure other than a bad certificate, or the status 408, 429, 502, 503 or 504. These are
     * retried by default.
     */
    public boolean isPassing() {
      return response.filter(answer -> Repeats.isPassing(answer.status())).isPresent()
          || failure
              .filter(cause -> cause instanceof ConnectionException && !isDistrust(cause))
              .isPresent();
    }

    private static boolean isDistrust(Throwable failure) {
      return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
          .limit(8)
          .anyMatch(
              cause ->
                  cause instanceof java.security.cert.CertificateException
                      || cause instanceof javax.net.ssl.SSLPeerUnverifiedException);
    }
  }

  private final int retries;
  private final Duration first;
  private final Duration cap;
  private final Predicate<Attempt> decision;

  private Retry(int retries, Duration first, Duration cap, Predicate<Attempt> decision) {
    this.retries = retries;
    this.first = first;
    this.cap = cap;
    this.decision = decision;
  }

  /**
   * Returns an interceptor that retries up to 3 times. The first wait is 200 ms, and each further
   * one doubles, up to 10 seconds. Each wait varies at random by up to 20%.
   */
  public static Retry withBackoff() {
    return new Retry(3, Duration.ofMillis(200), Duration.ofSeconds(10), Attempt::isPassing);
  }

  /**
   * Sets how many attempts may follow the first.
   *
   * @throws IllegalArgumentException if the number is negative or over 100
   */
  public Retry retries(int retries) {
    if (retries < 0 || retries > 100) {
      throw new IllegalArgumentException(
          "The number of retries is " + retries + ", and must be from 0 to 100.");
    }
    return new Retry(retries, first, cap, decision);
  }

  /**
   * Sets the first wait, and the longest that doubling may reach.
   *
   * @throws IllegalArgumentException if either time is negative
   */
  public Retry delays(Duration first, Duration cap) {
    return new Retry(
        retries,
        Require.notNegative(first, "first delay"),
        Require.notNegative(cap, "cap"),
        decision);
  }

  /** Sets which outcomes are worth another attempt, in place of {@link Attempt#isPassing}. */
  public Retry when(Predicate<Attempt> decision) {
    return new Retry(retries, first, cap, Require.present(decision, "decision"));
  }

  @Override
  public CompletableFuture<Response<Content>> intercept(Request request, Chain chain) {
    return Repeats.areSafe(request) ? attempt(request, chain, 1) : chain.proceed(request);
  }

  private CompletableFuture<Response<Content>> attempt(Request request, Chain chain, int number) {
    return Futures.then(
        chain.proceed(request),
        response ->
            next(request, chain, new Attempt(number, Optional.of(response), Optional.empty())),
        failure ->
            next(request, chain, new Attempt(number, Optional.empty(), Optional.of(failure))));
  }

  private CompletableFuture<Response<Content>> next(Request request, Chain chain, Attempt last) {
    if (last.number <= retries && decision.test(last)) {
      Duration wait =
          last.response
              .flatMap(response -> response.headers().firstValue("Retry-After"))
              .flatMap(text -> HttpDates.retryAfter(text, chain.clock().instant()))
              .orElseGet(() -> backoff(last.number));
      if (wait.compareTo(chain.timeLeft()) < 0) {
        return chain.sleep(wait).thenCompose(slept -> attempt(request, chain, last.number + 1));
      }
    }
    if (last.number > 1) {
      chain.note("attempts", Integer.toString(last.number));
    }
    return last.response
        .map(response -> CompletableFuture.completedFuture(response.withAttempts(last.number)))
        .orElseGet(() -> CompletableFuture.failedFuture(last.failure.orElseThrow()));
  }

  private Duration backoff(int number) {
    double doubled = Math.min(first.toNanos() * Math.pow(2, number - 1), (double) cap.toNanos());
    return Duration.ofNanos(
        Math.min(
            cap.toNanos(), (long) (doubled * ThreadLocalRandom.current().nextDouble(0.8, 1.2))));
  }
}
