package dev.belfry.http.jdk;

import dev.belfry.http.HttpException;
import dev.belfry.http.Request;
import dev.belfry.http.transports.Logins;
import java.net.CookieHandler;
import java.net.InetSocketAddress;
import java.net.ProxySelector;
import java.net.URI;
import java.net.http.HttpClient;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The JDK's client as Belfry sets it up, and closes it. */
final class JdkClient {
  final HttpClient client;
  final Logins logins;
  final ClosingServers closing = new ClosingServers();

  /** Whether the client calls a cookie handler of the user's. */
  final boolean runsUsersCode;

  private final @Nullable ProxySelector proxies;

  /** The exchanges under way, by the very URI object of each. */
  final Map<URI, JdkExchange> open = Collections.synchronizedMap(new IdentityHashMap<>());

  JdkClient(Consumer<HttpClient.Builder> settings, Executor threads) {
    HeaderTap tap = new HeaderTap(open);
    HttpClient.Builder builder =
        HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).cookieHandler(tap);
    settings.accept(builder);
    HttpClient built = builder.followRedirects(HttpClient.Redirect.NEVER).executor(threads).build();
    logins = new Logins(built.authenticator().orElse(null));
    client = built.authenticator().isPresent() ? withoutAuthenticator(built, threads) : built;
    runsUsersCode = client.cookieHandler().orElse(null) != tap;
    proxies = client.proxy().orElseGet(ProxySelector::getDefault);
  }

  /**
   * A client with an authenticator drops the caller's {@code Authorization}, and fails on a 401
   * that it cannot answer. So {@link Logins} does that work.
   */
  private static HttpClient withoutAuthenticator(HttpClient like, Executor threads) {
    HttpClient.Builder builder =
        HttpClient.newBuilder()
            .version(like.version())
            .sslContext(like.sslContext())
            .sslParameters(like.sslParameters())
            .executor(threads);
    like.connectTimeout().ifPresent(builder::connectTimeout);
    like.proxy().ifPresent(builder::proxy);
    like.cookieHandler().ifPresent(builder::cookieHandler);
    close(like);
    return builder.build();
  }

  @Nullable InetSocketAddress proxyFor(Request request) {
    return Logins.proxyFor(proxies, request.url().toUri());
  }

  /** The only place where the client shows the headers of a response that it goes on to refuse. */
  private static final class HeaderTap extends CookieHandler {
    private final Map<URI, JdkExchange> open;

    HeaderTap(Map<URI, JdkExchange> open) {
      this.open = open;
    }

    @Override
    public Map<String, List<String>> get(URI uri, Map<String, List<String>> headers) {
      return Map.of();
    }

    @Override
    public void put(URI uri, Map<String, List<String>> headers) {
      JdkExchange exchange = open.get(uri);
      if (exchange != null) {
        exchange.noteHeaders(headers);
      }
    }
  }

  void close() {
    close(client);
  }

  private static void close(HttpClient client) {
    try {
      if (client instanceof AutoCloseable closeable) {
        closeable.close();
      } else {
        endSelector(client);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (Exception e) {
      throw new HttpException("The JDK's client could not be closed.", e);
    }
  }

  /**
   * Before Java 21 a client has no close, but an interrupted selector closes its connections and
   * ends.
   */
  private static void endSelector(HttpClient client) throws InterruptedException {
    String name =
        String.valueOf(client).replaceFirst(".*\\((\\d+)\\)$", "HttpClient-$1-SelectorManager");
    for (Thread thread : Thread.getAllStackTraces().keySet()) {
      if (thread.getName().equals(name)) {
        thread.interrupt();
        thread.join(1000);
      }
    }
  }
}
