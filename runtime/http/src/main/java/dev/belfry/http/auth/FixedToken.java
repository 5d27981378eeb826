package dev.belfry.http.auth;

import dev.belfry.http.Content;
import dev.belfry.http.Request;
import dev.belfry.http.Response;
import dev.belfry.http.Token;
import dev.belfry.support.Require;
import java.util.concurrent.CompletableFuture;

/** Sends one token until it expires. */
public final class FixedToken implements Credentials {
  private final Token token;
  private final TokenTimers timers;

  public FixedToken(TokenSetup setup, Token token) {
    this.token = Require.present(token, "token");
    this.timers = new TokenTimers(setup);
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
    return chain.proceed(
        Tokens.isValidAt(token, chain.clock().instant()) ? Tokens.sign(request, token) : request);
  }
}
