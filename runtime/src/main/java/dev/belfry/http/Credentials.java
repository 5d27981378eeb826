package dev.belfry.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.checks.Require;
import dev.belfry.http.syntax.HeaderSyntax;
import java.util.Base64;

/** Puts an {@code Authorization} header on the requests that go to a resource's own origin. */
interface Credentials extends Interceptor {
  /** Called when a resource starts to use these credentials. */
  default void start(Engine engine) {}

  /** Called when it no longer does. */
  default void stop() {}

  static Credentials basic(String user, String password) {
    if (Require.present(user, "user").contains(":")) {
      throw new IllegalArgumentException(
          "The user's name cannot hold a colon in basic authentication.");
    }
    String pair = user + ":" + Require.present(password, "password");
    return fixed("Basic " + Base64.getEncoder().encodeToString(pair.getBytes(UTF_8)));
  }

  static Credentials fixed(String header) {
    HeaderSyntax.value("Authorization", header);
    return (request, chain) -> chain.proceed(request.withHeader("Authorization", header));
  }
}
