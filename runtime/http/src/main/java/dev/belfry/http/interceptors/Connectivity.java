package dev.belfry.http.interceptors;

import dev.belfry.http.Content;
import dev.belfry.http.Interceptor;
import dev.belfry.http.Request;
import dev.belfry.http.Response;
import dev.belfry.support.Futures;
import dev.belfry.support.Require;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;

/**
 * Makes calls wait while the application is offline. A call whose time runs out first fails with
 * {@code CallTimeoutException}.
 *
 * <pre>{@code
 * Resource.builder().use(Connectivity.waitFor(network::isUp, Duration.ofSeconds(1)))
 * }</pre>
 */
public final class Connectivity implements Interceptor {
  private final BooleanSupplier online;
  private final Duration interval;

  private Connectivity(BooleanSupplier online, Duration interval) {
    this.online = online;
    this.interval = interval;
  }

  /**
   * Returns an interceptor that asks {@code online} before each call, and again after each interval
   * until it returns true.
   *
   * @throws IllegalArgumentException if the interval is zero or negative
   */
  public static Connectivity waitFor(BooleanSupplier online, Duration interval) {
    return new Connectivity(
        Require.present(online, "check"), Require.positive(interval, "interval"));
  }

  @Override
  public CompletableFuture<Response<Content>> intercept(Request request, Chain chain) {
    CompletableFuture<Void> connected = new CompletableFuture<>();
    poll(chain, connected);
    return connected.thenCompose(ignored -> chain.proceed(request));
  }

  /** Loops where a sleep is over on return, so that a long wait does not deepen the stack. */
  private void poll(Chain chain, CompletableFuture<Void> connected) {
    while (!online.getAsBoolean()) {
      chain.note("connectivity", "waited while offline");
      CompletableFuture<Void> sleep = chain.sleep(interval);
      if (!sleep.isDone() || sleep.isCompletedExceptionally()) {
        Futures.relay(sleep, slept -> poll(chain, connected), connected::completeExceptionally);
        return;
      }
    }
    connected.complete(null);
  }
}
