package dev.belfry.http.auth;

import dev.belfry.http.Token;
import dev.belfry.support.Futures;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** The timers of one token at a time. */
final class TokenTimers {
  private final TokenSetup setup;

  /** Those of the current token, which a new token replaces with a new list. Guarded by this. */
  private List<CompletableFuture<Void>> timers = new ArrayList<>();

  private boolean stopped;

  TokenTimers(TokenSetup setup) {
    this.setup = setup;
  }

  /** Cancels the timers of the token before, and sets the two that publish this one's events. */
  synchronized void watch(Token token) {
    cancel();
    List<CompletableFuture<Void>> own = timers;
    token
        .expiry()
        .ifPresent(
            expiry ->
                at(
                    noticeOf(expiry),
                    own,
                    () -> {
                      setup.news().tokenExpiring(expiry);
                      at(expiry, own, () -> setup.news().tokenExpired(expiry));
                    }));
  }

  Instant noticeOf(Instant expiry) {
    return expiry.isBefore(Instant.MIN.plus(setup.notice()))
        ? expiry
        : expiry.minus(setup.notice());
  }

  /** Adds a timer to those of the current token. */
  synchronized void at(Instant time, Runnable action) {
    at(time, timers, action);
  }

  @SuppressWarnings("ReferenceEquality") // Each token has a list of its own.
  private synchronized void at(Instant time, List<CompletableFuture<Void>> owner, Runnable action) {
    if (!stopped && owner == timers) {
      CompletableFuture<Void> due = setup.threads().at(time);
      timers.add(due);
      Futures.relay(due, ignored -> setup.threads().step(action), cancelled -> {});
    }
  }

  private void cancel() {
    timers.forEach(timer -> timer.cancel(false));
    timers = new ArrayList<>();
  }

  synchronized void stop() {
    stopped = true;
    cancel();
  }
}
