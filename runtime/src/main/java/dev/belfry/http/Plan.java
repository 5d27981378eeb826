package dev.belfry.http;

import dev.belfry.checks.Wording;
import dev.belfry.http.syntax.PathTemplate;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * All that is settled before a call starts, so that a change of settings cannot reach it half way.
 *
 * @param ownHeaders the headers that the resource gave, which never leave its origin
 * @param cookies the pairs that the cookie handler has added, so that interceptors see them
 * @param streamed whether the caller takes a successful body as a stream
 */
record Plan(
    Request request,
    Defaults defaults,
    Headers ownHeaders,
    @Nullable Credentials credentials,
    Duration timeout,
    Transport transport,
    List<String> cookies,
    boolean streamed) {

  private static final Url NO_BASE = Url.parse("");
  private static final Headers ALWAYS = Headers.none().with("Accept-Encoding", "gzip");

  /** Joins what a call asks for, whose URL may be relative, with its resource's defaults. */
  static Plan of(
      Engine engine, Defaults defaults, Request asked, Headers fallback, boolean streamed) {
    CallOptions options = asked.options();
    Url url = asked.url();
    boolean relative = url.scheme().isEmpty() && url.parts().host() == null;
    boolean own = relative || (defaults.baseUrl() != null && defaults.baseUrl().isSameOrigin(url));
    Routing routing =
        relative
            ? routeRelative(defaults, asked)
            : new Routing(defaults.rules(), null, asked.method(), Request.checkUrl(url), own);
    if (!routing.isResolved()) {
      throw new IllegalArgumentException(
          routing.base != null
              ? "No rule says where the base "
                  + Wording.quote(routing.base)
                  + " is. Add Rule.forBase(\""
                  + routing.base
                  + "\").origin(url)."
              : Wording.quote(url.path())
                  + " is not an absolute URL, and this resource has no base URL. Give it one with baseUrl().");
    }
    if (!relative && !defaults.rules().isEmpty() && routeRelative(defaults, asked).leadsTo(url)) {
      // A link that the service gave out is already where the rules lead.
      own = true;
      routing =
          new Routing(defaults.rules(), options.base().orElse(null), asked.method(), url, true);
      url = url.withFragment("");
    } else {
      url = routing.url();
    }

    Headers ownHeaders = routing.headers.withDefaults(own ? defaults.headers() : Headers.none());
    Headers headers =
        asked
            .headers()
            .withDefaults(ownHeaders)
            .withDefaults(fallback)
            .withDefaults(defaults.userAgent());
    // A range of a compressed body could not be decompressed.
    headers = headers.has("Range") ? headers : headers.withDefaults(ALWAYS);
    boolean signed =
        own
            && !options.isAnonymous()
            && !asked.headers().has("Authorization")
            && !routing.headers.has("Authorization");
    Request request =
        new Request(
            asked.method(),
            own ? defaults.addQuery(url) : url,
            headers,
            asked.body(),
            options,
            own ? url : null);
    List<String> cookies =
        engine.cookies == null
            ? List.of()
            : engine.cookies.pairsFor(request, home(defaults, request));
    return new Plan(
        Cookies.replacing(request, List.of(), cookies),
        defaults,
        ownHeaders,
        signed ? defaults.credentials() : null,
        options.timeout().orElse(Objects.requireNonNullElse(routing.timeout, defaults.timeout())),
        routing.transport == null
            ? engine.transport
            : Objects.requireNonNull(engine.namedTransports.get(routing.transport)),
        cookies,
        streamed);
  }

  private static Url home(Defaults defaults, Request first) {
    return Objects.requireNonNullElse(
        first.home, Objects.requireNonNullElse(defaults.baseUrl(), first.url()));
  }

  /** Gives one exchange the cookies of its own URL and moment, in place of those at the start. */
  Request withCookies(@Nullable Cookies handler, Request exchange) {
    if (handler == null) {
      return exchange;
    }
    Request bare = Cookies.replacing(exchange, cookies, List.of());
    return Cookies.replacing(bare, List.of(), handler.pairsFor(bare, home(defaults, request)));
  }

  /** Routes a request's path as one under its logical base, or else under the base URL. */
  private static Routing routeRelative(Defaults defaults, Request asked) {
    String logical = asked.options().base().orElse(null);
    Url base = logical == null && defaults.baseUrl() != null ? defaults.baseUrl() : NO_BASE;
    String path =
        PathTemplate.join(PathTemplate.join(base.path(), defaults.path()), asked.url().path());
    return new Routing(
        defaults.rules(),
        logical,
        asked.method(),
        base.withTarget(path, asked.url().queryPairs()),
        true);
  }
}
