package dev.belfry.http;

import dev.belfry.http.syntax.HeaderSyntax;
import dev.belfry.http.syntax.Secrets;
import dev.belfry.support.Require;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An access token, perhaps with an expiry. Its {@link #toString} does not show it.
 *
 * <pre>{@code
 * Resource.builder().tokenSource(() -> Token.of(login(), Instant.now().plusSeconds(3600)));
 * }</pre>
 */
public final class Token {
  private final String type;
  private final String value;
  private final @Nullable Instant expiry;

  private Token(String type, String value, @Nullable Instant expiry) {
    this.type = type;
    this.value = HeaderSyntax.value("Authorization", Require.text(value, "token"));
    this.expiry = expiry;
  }

  /**
   * Makes a bearer token that does not expire.
   *
   * @throws IllegalArgumentException if the token is blank, or cannot be sent in a header
   */
  public static Token of(String value) {
    return new Token("Bearer", value, null);
  }

  /**
   * Makes a bearer token that is not sent from {@code expiry} on.
   *
   * @throws IllegalArgumentException if the token is blank, or cannot be sent in a header
   */
  public static Token of(String value, Instant expiry) {
    return new Token("Bearer", value, Require.present(expiry, "expiry"));
  }

  /**
   * Returns the token with a word other than {@code Bearer} before it.
   *
   * @throws IllegalArgumentException if the word is blank, or cannot be sent in a header
   */
  public Token withType(String type) {
    return new Token(
        HeaderSyntax.value("Authorization", Require.text(type, "token's type")), value, expiry);
  }

  /** Returns when the token expires, if it does. */
  public Optional<Instant> expiry() {
    return Optional.ofNullable(expiry);
  }

  String authorization() {
    return type + " " + value;
  }

  @Override
  public String toString() {
    return type + " " + Secrets.HIDDEN + (expiry == null ? "" : " until " + expiry);
  }
}
