package dev.belfry.http;

import dev.belfry.checks.Require;
import dev.belfry.http.syntax.HeaderSyntax;
import dev.belfry.http.syntax.Secrets;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An access token, perhaps with an expiry. Its {@link #toString} does not show it. */
public final class Token {
  private final String type;
  private final String value;
  private final @Nullable Instant expiry;

  private Token(String type, String value, @Nullable Instant expiry) {
    this.type = type;
    this.value = HeaderSyntax.value("Authorization", Require.text(value, "token"));
    this.expiry = expiry;
  }

  /** Makes a bearer token that does not expire. */
  public static Token of(String value) {
    return new Token("Bearer", value, null);
  }

  /** Makes a bearer token that is not sent from {@code expiry} on. */
  public static Token of(String value, Instant expiry) {
    return new Token("Bearer", value, Require.present(expiry, "expiry"));
  }

  /** Returns the token with a word other than {@code Bearer} before it. */
  public Token withType(String type) {
    return new Token(
        HeaderSyntax.value("Authorization", Require.text(type, "token's type")), value, expiry);
  }

  /** Returns when the token expires, if it does. */
  public Optional<Instant> expiry() {
    return Optional.ofNullable(expiry);
  }

  boolean isValidAt(Instant time) {
    return expiry == null || time.isBefore(expiry);
  }

  Request sign(Request request) {
    Request signed = request.withHeader("Authorization", type + " " + value);
    return expiry == null ? signed : signed.withOptions(signed.options().signedWith(this));
  }

  /** Takes this token off a request if it has expired since, as it can during a retry's wait. */
  Request withdrawIfExpired(Request request, Instant now) {
    boolean expired =
        !isValidAt(now)
            && request.headers().allValues("Authorization").contains(type + " " + value);
    return expired ? request.withHeaders(request.headers().without("Authorization")) : request;
  }

  @Override
  public String toString() {
    return type + " " + Secrets.HIDDEN + (expiry == null ? "" : " until " + expiry);
  }
}
