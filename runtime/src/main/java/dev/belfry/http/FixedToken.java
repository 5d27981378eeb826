package dev.belfry.http;

import dev.belfry.checks.Require;
import java.util.concurrent.CompletableFuture;

/** Sends one token until it expires. */
final class FixedToken implements Credentials {
  private final Token token;
  private final TokenTimers timers;

  FixedToken(Engine engine, Token token) {
    this.token = Require.present(token, "token");
    this.timers = new TokenTimers(engine);
  }

  @Override
  public void start() {
    timers.watch(token);
  }

  @Override
  public void stop() {
    timers.stop();
  }

  @Override
  public CompletableFuture<Response<Content>> intercept(Request request, Chain chain) {
    return chain.proceed(token.isValidAt(chain.clock().instant()) ? token.sign(request) : request);
  }
}
