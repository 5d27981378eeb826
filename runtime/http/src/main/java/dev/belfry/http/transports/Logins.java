package dev.belfry.http.transports;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.http.Headers;
import dev.belfry.http.Request;
import dev.belfry.http.Url;
import java.net.Authenticator;
import java.net.Authenticator.RequestorType;
import java.net.InetSocketAddress;
import java.net.MalformedURLException;
import java.net.PasswordAuthentication;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.URI;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Answers Basic challenges with what an {@link Authenticator} gives, and remembers the answers. A
 * header that the caller has set is left alone.
 */
public final class Logins {
  /** The header that carries a proxy's login. */
  public static final String PROXY_HEADER = "Proxy-Authorization";

  /** How many challenges one request may meet: a proxy's, a server's, and each again if stale. */
  public static final int MOST_CHALLENGES = 4;

  private static final Pattern BASIC = Pattern.compile("(?i)(^|,)\\s*basic\\b(.*)");
  private static final Pattern REALM = Pattern.compile("(?i)realm\\s*=\\s*\"?([^\",]*)");

  /** One who asks for a login. */
  private record Asker(RequestorType type, String scheme, String host, int port) {
    static Asker proxy(InetSocketAddress proxy) {
      return new Asker(RequestorType.PROXY, "http", proxy.getHostString(), proxy.getPort());
    }

    static Asker server(Url url) {
      return new Asker(RequestorType.SERVER, url.scheme(), url.host(), url.port());
    }

    String header() {
      return type == RequestorType.PROXY ? PROXY_HEADER : "Authorization";
    }
  }

  private final @Nullable Authenticator given;
  private final Map<Asker, String> known = new ConcurrentHashMap<>();

  /** With no authenticator given, the JVM's default one is asked, and only for proxies. */
  public Logins(@Nullable Authenticator given) {
    this.given = given;
  }

  /** Returns the HTTP proxy that a selector chooses first, or null if it chooses none. */
  public static @Nullable InetSocketAddress proxyFor(@Nullable ProxySelector selector, URI uri) {
    List<Proxy> proxies = selector == null ? List.of() : selector.select(uri);
    return !proxies.isEmpty()
            && proxies.get(0).type() == Proxy.Type.HTTP
            && proxies.get(0).address() instanceof InetSocketAddress address
        ? address
        : null;
  }

  /** Tells whether {@link #prepare} could change a request, which spares finding its proxy. */
  public boolean mayPrepare(Request request) {
    return !known.isEmpty() || !request.body().isRepeatable();
  }

  /** Returns a proxy's login if it is known. A stream cannot be sent again, so it asks ahead. */
  public @Nullable String ahead(Request request, InetSocketAddress proxy) {
    Asker asker = Asker.proxy(proxy);
    String login = known.get(asker);
    return login == null && !request.body().isRepeatable() ? ask(asker, "", request.url()) : login;
  }

  /** Adds the logins that can be sent before they are asked for. */
  public Request prepare(Request request, @Nullable InetSocketAddress proxy) {
    if (proxy != null && !request.headers().has(PROXY_HEADER)) {
      String login = ahead(request, proxy);
      request = login == null ? request : request.withHeader(PROXY_HEADER, login);
    }
    String login = given == null ? null : known.get(Asker.server(request.url()));
    return login == null || request.headers().has("Authorization")
        ? request
        : request.withHeader("Authorization", login);
  }

  /**
   * Returns the request to send in answer to a response, or null if that is the last word.
   *
   * @param original the request as the caller gave it
   * @param sent the request that was answered
   */
  public @Nullable Request answer(
      Request original,
      Request sent,
      int status,
      Headers headers,
      @Nullable InetSocketAddress proxy) {
    Asker asker;
    if (status == 407 && proxy != null) {
      asker = Asker.proxy(proxy);
    } else if (status == 401 && given != null) {
      asker = Asker.server(sent.url());
    } else {
      return null;
    }
    if (original.headers().has(asker.header())) {
      return null;
    }
    String login =
        meet(
            asker,
            headers.allValues(status == 407 ? "Proxy-Authenticate" : "WWW-Authenticate"),
            sent.url());
    if (login == null || sent.headers().allValues(asker.header()).contains(login)) {
      known.remove(asker);
      return null;
    }
    known.put(asker, login);
    return sent.body().isRepeatable() ? sent.withHeader(asker.header(), login) : null;
  }

  /**
   * Returns the header's value that meets one of a proxy's challenges, or null if there is none.
   */
  public @Nullable String meet(InetSocketAddress proxy, List<String> challenges, Url url) {
    Asker asker = Asker.proxy(proxy);
    String login = meet(asker, challenges, url);
    known.compute(asker, (same, earlier) -> login);
    return login;
  }

  private @Nullable String meet(Asker asker, List<String> challenges, Url url) {
    return challenges.stream()
        .map(BASIC::matcher)
        .filter(Matcher::find)
        .findFirst()
        .map(challenge -> ask(asker, challenge.group(2), url))
        .orElse(null);
  }

  private @Nullable String ask(Asker asker, String challenge, Url url) {
    Authenticator authenticator = given != null ? given : Authenticator.getDefault();
    if (authenticator == null) {
      return null;
    }
    Matcher realm = REALM.matcher(challenge);
    PasswordAuthentication login;
    try {
      login =
          authenticator.requestPasswordAuthenticationInstance(
              asker.host,
              null,
              asker.port,
              asker.scheme,
              realm.find() ? realm.group(1) : "",
              "Basic",
              url.toUri().toURL(),
              asker.type);
    } catch (MalformedURLException e) {
      throw new IllegalStateException("The JVM has no handler for HTTP URLs.", e);
    }
    if (login == null) {
      return null;
    }
    String pair = login.getUserName() + ":" + new String(login.getPassword());
    boolean utf8 = challenge.matches("(?i).*charset\\s*=\\s*\"?utf-8.*");
    return "Basic " + Base64.getEncoder().encodeToString(pair.getBytes(utf8 ? UTF_8 : ISO_8859_1));
  }

  /** Says that a proxy would not open a tunnel for want of a login, and what to do about it. */
  public static String refusal(@Nullable InetSocketAddress proxy, boolean loginWasSent) {
    return "The proxy"
        + (proxy == null ? "" : " at " + proxy.getHostString() + ":" + proxy.getPort())
        + " answered 407: "
        + (loginWasSent
            ? "it did not accept the login."
            : "it wants a login. Give it a Basic one through a java.net.Authenticator, or set the"
                + " header Proxy-Authorization.");
  }
}
