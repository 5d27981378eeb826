package dev.belfry.http;

import dev.belfry.checks.Futures;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** The timers of one token at a time. */
final class TokenTimers {
  private final Engine engine;

  /** Those of the current token, which a new token replaces with a new list. Guarded by this. */
  private List<CompletableFuture<Void>> timers = new ArrayList<>();

  private boolean stopped;

  TokenTimers(Engine engine) {
    this.engine = engine;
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
                      engine.events.tokenExpiring(expiry);
                      at(expiry, own, () -> engine.events.tokenExpired(expiry));
                    }));
  }

  Instant noticeOf(Instant expiry) {
    return expiry.isBefore(Instant.MIN.plus(engine.tokenNotice))
        ? expiry
        : expiry.minus(engine.tokenNotice);
  }

  /** Adds a timer to those of the current token. */
  synchronized void at(Instant time, Runnable action) {
    at(time, timers, action);
  }

  @SuppressWarnings("ReferenceEquality") // Each token has a list of its own.
  private synchronized void at(Instant time, List<CompletableFuture<Void>> owner, Runnable action) {
    if (!stopped && owner == timers) {
      CompletableFuture<Void> due = engine.workers.at(time);
      timers.add(due);
      Futures.relay(due, ignored -> engine.workers.step(action), cancelled -> {});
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
