package dev.belfry.http.auth;

import dev.belfry.http.Content;
import dev.belfry.http.HttpException;
import dev.belfry.http.Request;
import dev.belfry.http.Response;
import dev.belfry.http.Token;
import dev.belfry.support.Futures;
import dev.belfry.support.Require;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Fetches a token on first use, ahead of its expiry and after a 401, once for all who need it. */
public final class RenewedToken implements Credentials {
  /** How long a source may take before the next call gives up on it and asks again. */
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  /**
   * Whose source this thread is running. Its own calls must not wait for the token that it fetches.
   */
  private static final ThreadLocal<RenewedToken> FETCHING = new ThreadLocal<>();

  /**
   * One token as it was fetched. A source may give an equal token again, so these go by identity.
   */
  private static final class Grant {
    final Token token;
    final Instant renewAt;
    volatile boolean used;

    Grant(Token token, Instant renewAt) {
      this.token = token;
      this.renewAt = renewAt;
    }
  }

  private record Fetch(CompletableFuture<Grant> result, Future<?> work, Instant started) {}

  private final TokenSetup setup;
  private final Supplier<Token> source;
  private final TokenTimers timers;

  // Guarded by this.
  private @Nullable Grant grant;
  private @Nullable Fetch fetch;

  public RenewedToken(TokenSetup setup, Supplier<Token> source) {
    this.setup = setup;
    this.source = Require.present(source, "token source");
    this.timers = new TokenTimers(setup);
  }

  @Override
  public void stop() {
    timers.stop();
  }

  @Override
  public CompletableFuture<Response<Content>> intercept(Request request, Chain chain) {
    if (FETCHING.get() == this) {
      return chain.proceed(request);
    }
    return acquire(request, chain)
        .thenCompose(
            first ->
                chain
                    .proceed(Tokens.sign(request, first.token))
                    .thenCompose(
                        response -> {
                          if (response.status() != 401 || !response.request().isForOwnOrigin()) {
                            return CompletableFuture.completedFuture(response);
                          }
                          reject(first);
                          // A write that was redirected to a GET has been carried out, and must not
                          // be again.
                          if (!request.body().isRepeatable()
                              || !response.request().method().equals(request.method())) {
                            return CompletableFuture.completedFuture(response);
                          }
                          return acquire(request, chain)
                              .thenCompose(
                                  second -> chain.proceed(Tokens.sign(request, second.token)))
                              .thenApply(
                                  again ->
                                      again.withAttempts(response.attempts() + again.attempts()));
                        }));
  }

  private CompletableFuture<Grant> acquire(Request request, Chain chain) {
    // Each call gets an exception of its own, around the cause that they share.
    CompletableFuture<Grant> own =
        current()
            .exceptionally(
                failure -> {
                  Throwable cause = Futures.unwrap(failure);
                  throw new HttpException(
                      request
                          + " failed: its token could not be fetched ("
                          + cause.getClass().getName()
                          + ").",
                      cause);
                });
    return chain
        .await(own)
        .thenApply(
            acquired -> {
              acquired.used = true;
              return acquired;
            });
  }

  private synchronized CompletableFuture<Grant> current() {
    Instant now = setup.threads().clock().instant();
    Grant known = grant;
    if (known == null || !Tokens.isValidAt(known.token, now)) {
      return fetch(now);
    }
    if (!now.isBefore(known.renewAt)) {
      renewInBackground(known);
    }
    return CompletableFuture.completedFuture(known);
  }

  /** Forgets a token, unless another call's 401 has already had it replaced. */
  private synchronized void reject(Grant refused) {
    if (grant == refused) {
      grant = null;
    }
  }

  private synchronized void renewInBackground(Grant old) {
    if (grant == old && fetch == null) {
      CompletableFuture<Grant> renewal = fetch(setup.threads().clock().instant());
      Futures.relay(
          renewal,
          renewed -> {},
          failure ->
              setup.threads().step(() -> setup.news().report("token renewal", source, failure)));
    }
  }

  private CompletableFuture<Grant> fetch(Instant now) {
    if (fetch != null && now.isAfter(fetch.started.plus(PATIENCE))) {
      fetch.work.cancel(true);
      fetch = null;
    }
    if (fetch == null) {
      CompletableFuture<Grant> result = new CompletableFuture<>();
      fetch = new Fetch(result, setup.threads().aside(() -> runSource(result)), now);
    }
    return fetch.result;
  }

  private void runSource(CompletableFuture<Grant> result) {
    FETCHING.set(this);
    Grant fetched;
    try {
      fetched = grant(Require.present(source.get(), "token that the source gave"));
    } catch (Throwable failure) {
      finish(result, null);
      result.completeExceptionally(failure);
      return;
    } finally {
      FETCHING.remove();
    }
    finish(result, fetched);
    result.complete(fetched);
  }

  private Grant grant(Token token) {
    Instant now = setup.threads().clock().instant();
    if (!Tokens.isValidAt(token, now)) {
      throw new IllegalStateException(
          "The source gave a token that has already expired: " + token + ".");
    }
    Instant expiry = token.expiry().orElse(Instant.MAX);
    // A token that lives shorter than the notice would otherwise be renewed without pause.
    Instant halfway =
        now.plusSeconds((expiry.getEpochSecond() - now.getEpochSecond()) / 2).plusMillis(250);
    Instant notice = timers.noticeOf(expiry);
    return new Grant(token, notice.isAfter(halfway) ? notice : halfway);
  }

  private synchronized void finish(CompletableFuture<Grant> result, @Nullable Grant fetched) {
    if (fetch == null || fetch.result != result) {
      return;
    }
    fetch = null;
    if (fetched != null) {
      grant = fetched;
      timers.watch(fetched.token);
      if (fetched.token.expiry().isPresent()) {
        // An idle resource lets its token lapse.
        timers.at(
            fetched.renewAt,
            () -> {
              if (fetched.used) {
                renewInBackground(fetched);
              }
            });
      }
    }
  }
}
