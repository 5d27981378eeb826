package dev.belfry.okhttp;

import dev.belfry.http.Url;
import dev.belfry.http.transports.Logins;
import java.net.InetSocketAddress;
import okhttp3.Authenticator;
import okhttp3.Request;
import okhttp3.Response;
import okhttp3.Route;
import org.jspecify.annotations.Nullable;

/** Answers a proxy with what the JVM's default authenticator gives, and not twice with the same. */
final class ProxyLogin implements Authenticator {
  private final Logins logins;

  ProxyLogin(Logins logins) {
    this.logins = logins;
  }

  @Override
  public @Nullable Request authenticate(@Nullable Route route, Response response) {
    Request sent = response.request();
    if (route == null
        || sent.header(Logins.PROXY_HEADER) != null
        || !(route.proxy().address() instanceof InetSocketAddress proxy)) {
      return null;
    }
    String login =
        logins.meet(
            proxy, response.headers("Proxy-Authenticate"), Url.parse(sent.url().toString()));
    return login == null ? null : sent.newBuilder().header(Logins.PROXY_HEADER, login).build();
  }
}
