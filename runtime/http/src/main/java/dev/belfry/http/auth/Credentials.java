package dev.belfry.http.auth;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.http.Interceptor;
import dev.belfry.http.Token;
import dev.belfry.support.Require;
import java.util.Base64;

/** Puts an {@code Authorization} header on the requests that go to a resource's own origin. */
public interface Credentials extends Interceptor {
  /** Called when a resource starts to use these credentials. */
  default void start() {}

  /** Called when it no longer does. */
  default void stop() {}

  static Credentials basic(String user, String password) {
    if (Require.present(user, "user").contains(":")) {
      throw new IllegalArgumentException(
          "The user's name cannot hold a colon in basic authentication.");
    }
    String pair = user + ":" + Require.present(password, "password");
    Token token =
        Token.of(Base64.getEncoder().encodeToString(pair.getBytes(UTF_8))).withType("Basic");
    return (request, chain) -> chain.proceed(Tokens.sign(request, token));
  }
}
