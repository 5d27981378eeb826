package dev.belfry.http.interceptors;

import dev.belfry.http.Content;
import dev.belfry.http.Interceptor;
import dev.belfry.http.Request;
import dev.belfry.http.Response;
import dev.belfry.support.Require;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Limits how many requests are in progress at once. The others wait in the order in which they
 * came, and fail with {@code CallTimeoutException} if their time runs out first. A streamed
 * response counts as in progress until it is closed.
 *
 * <pre>{@code
 * Resource.builder().use(ConcurrencyLimit.of(32))
 * }</pre>
 */
@SuppressWarnings("CollectionUndefinedEquality") // A turn is known by its identity.
public final class ConcurrencyLimit implements Interceptor {
  // Guarded by this.
  private final Set<CompletableFuture<Void>> waiting = new LinkedHashSet<>();
  private int free;

  private ConcurrencyLimit(int limit) {
    this.free = limit;
  }

  /**
   * Returns an interceptor that allows {@code limit} requests at once. Resources that share it
   * share the limit.
   *
   * @throws IllegalArgumentException if the limit is zero or negative
   */
  public static ConcurrencyLimit of(int limit) {
    return new ConcurrencyLimit(Require.positive(limit, "limit"));
  }

  @Override
  public CompletableFuture<Response<Content>> intercept(Request request, Chain chain) {
    CompletableFuture<Void> turn = join();
    AtomicBoolean left = new AtomicBoolean();
    Runnable leave =
        () -> {
          if (left.compareAndSet(false, true)) {
            leave(turn);
          }
        };
    chain.onEnd(leave);
    return chain
        .await(turn)
        .thenCompose(ignored -> chain.proceed(request))
        .whenComplete(
            (response, failure) -> {
              if (failure != null || response.content().isRepeatable()) {
                leave.run();
              }
            });
  }

  private synchronized CompletableFuture<Void> join() {
    if (free > 0) {
      free--;
      return CompletableFuture.completedFuture(null);
    }
    CompletableFuture<Void> turn = new CompletableFuture<>();
    waiting.add(turn);
    return turn;
  }

  /** Leaves the line, or else gives the place to the next in it. */
  private void leave(CompletableFuture<Void> turn) {
    CompletableFuture<Void> next;
    synchronized (this) {
      if (waiting.remove(turn)) {
        return;
      }
      if (waiting.isEmpty()) {
        free++;
        return;
      }
      next = waiting.iterator().next();
      waiting.remove(next);
    }
    next.complete(null);
  }
}
