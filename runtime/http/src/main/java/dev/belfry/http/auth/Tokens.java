package dev.belfry.http.auth;

import dev.belfry.http.Request;
import dev.belfry.http.Token;
import dev.belfry.http.access.HttpAccess;
import java.time.Clock;
import java.time.Instant;

/** Puts tokens on requests, and takes them off. */
public final class Tokens {
  private Tokens() {}

  static boolean isValidAt(Token token, Instant time) {
    return token.expiry().map(time::isBefore).orElse(true);
  }

  static Request sign(Request request, Token token) {
    Request signed = request.withHeader("Authorization", HttpAccess.get().authorization(token));
    return token.expiry().isEmpty()
        ? signed
        : signed.withOptions(HttpAccess.get().signedWith(signed.options(), token));
  }

  /** Takes its token off a request if that has expired since, as it can during a retry's wait. */
  public static Request withoutExpired(Request request, Clock clock) {
    Token token = HttpAccess.get().hidden(request.options()).token();
    boolean expired =
        token != null
            && !isValidAt(token, clock.instant())
            && request
                .headers()
                .allValues("Authorization")
                .contains(HttpAccess.get().authorization(token));
    return expired ? request.withHeaders(request.headers().without("Authorization")) : request;
  }
}
