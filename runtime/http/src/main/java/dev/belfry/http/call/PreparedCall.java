package dev.belfry.http.call;

import dev.belfry.http.Headers;
import dev.belfry.http.Request;
import dev.belfry.http.Transport;
import dev.belfry.http.Url;
import dev.belfry.http.access.HiddenOptions;
import dev.belfry.http.access.HttpAccess;
import dev.belfry.http.access.Urls;
import dev.belfry.http.auth.Credentials;
import dev.belfry.http.cookies.Cookies;
import dev.belfry.http.settings.Routing;
import dev.belfry.http.settings.SettingsSnapshot;
import dev.belfry.http.syntax.HeaderSyntax;
import dev.belfry.http.syntax.PathTemplate;
import dev.belfry.support.Wording;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * All that is settled before a call starts, so that a change of settings cannot reach it half way.
 *
 * @param ownHeaders the headers that the resource gave, which never leave its origin
 * @param cookies the pairs that the cookie handler has added, so that interceptors see them
 */
public record PreparedCall(
    Request request,
    SettingsSnapshot settings,
    Headers ownHeaders,
    @Nullable Credentials credentials,
    Duration timeout,
    Transport transport,
    List<String> cookies,
    Reading reading,
    IntPredicate alsoAccepted) {
  /** How the body of a success is read. */
  public enum Reading {
    WHOLE,
    BYTES,
    EVENTS
  }

  private static final Url NO_BASE = Url.parse("");
  private static final Headers ALWAYS = Headers.none().with("Accept-Encoding", "gzip");

  /** Joins what a call asks for, whose URL may be relative, with its resource's settings. */
  static PreparedCall of(
      PipelineSetup setup,
      SettingsSnapshot settings,
      Request asked,
      Headers fallback,
      Reading reading) {
    HiddenOptions options = HttpAccess.get().hidden(asked.options());
    Url url = asked.url();
    boolean relative = url.scheme().isEmpty() && HttpAccess.get().parts(url).host() == null;
    boolean own = relative || (settings.baseUrl() != null && settings.baseUrl().isSameOrigin(url));
    Routing routing =
        relative
            ? routeRelative(settings, asked)
            : settings.route(null, asked.method(), Urls.checkSendable(url), own);
    if (routing.origin().host().isEmpty()) {
      throw new IllegalArgumentException(
          routing.base() != null
              ? "No rule says where the base "
                  + Wording.quote(routing.base())
                  + " is. Add Rule.forBase(\""
                  + routing.base()
                  + "\").origin(url)."
              : Wording.quote(url.path())
                  + " is not an absolute URL, and this resource has no base URL. Give it one with baseUrl().");
    }
    if (!relative && !settings.rules().isEmpty() && routeRelative(settings, asked).leadsTo(url)) {
      // A link that the service gave out is already where the rules lead.
      own = true;
      routing = settings.route(options.base(), asked.method(), url, true);
      url = url.withFragment("");
    } else {
      url = routing.url();
    }

    Headers ownHeaders = routing.headers().withDefaults(own ? settings.headers() : Headers.none());
    ownHeaders = reading == Reading.EVENTS ? forEvents(ownHeaders) : ownHeaders;
    Headers headers =
        asked
            .headers()
            .withDefaults(ownHeaders)
            .withDefaults(fallback)
            .withDefaults(settings.userAgent());
    // A range of a compressed body could not be decompressed.
    headers = headers.has("Range") ? headers : headers.withDefaults(ALWAYS);
    boolean signed =
        own
            && !options.anonymous()
            && !asked.headers().has("Authorization")
            && !routing.headers().has("Authorization");
    Request request =
        HttpAccess.get()
            .request(
                asked.method(),
                own ? settings.addQuery(url) : url,
                headers,
                asked.body(),
                asked.options(),
                own ? url : null);
    List<String> cookies =
        setup.cookies() == null
            ? List.of()
            : setup.cookies().pairsFor(request, home(settings, request));
    return new PreparedCall(
        Cookies.replacing(request, List.of(), cookies),
        settings,
        ownHeaders,
        signed ? settings.credentials() : null,
        Objects.requireNonNullElse(
            options.timeout(), Objects.requireNonNullElse(routing.timeout(), settings.timeout())),
        routing.transport() == null
            ? setup.transport()
            : Objects.requireNonNull(setup.namedTransports().get(routing.transport())),
        cookies,
        reading,
        status -> false);
  }

  /** Returns the same call, for a caller that takes further statuses than 2xx for a result. */
  public PreparedCall accepting(IntPredicate statuses) {
    return new PreparedCall(
        request, settings, ownHeaders, credentials, timeout, transport, cookies, reading, statuses);
  }

  /** Leaves out what the resource accepts for its other calls. */
  private static Headers forEvents(Headers own) {
    Headers plain = own.without("Accept-Encoding");
    return own.allValues("Accept").stream().anyMatch(HeaderSyntax::acceptsEvents)
        ? plain
        : plain.without("Accept");
  }

  boolean streamed() {
    return reading != Reading.WHOLE;
  }

  private static Url home(SettingsSnapshot settings, Request first) {
    return Objects.requireNonNullElse(
        HttpAccess.get().home(first), Objects.requireNonNullElse(settings.baseUrl(), first.url()));
  }

  /** Gives one exchange the cookies of its own URL and moment, in place of those at the start. */
  Request withCookies(@Nullable Cookies handler, Request exchange) {
    if (handler == null) {
      return exchange;
    }
    Request bare = Cookies.replacing(exchange, cookies, List.of());
    return Cookies.replacing(bare, List.of(), handler.pairsFor(bare, home(settings, request)));
  }

  /** Routes a request's path as one under its logical base, or else under the base URL. */
  private static Routing routeRelative(SettingsSnapshot settings, Request asked) {
    String logical = HttpAccess.get().hidden(asked.options()).base();
    Url base = logical == null && settings.baseUrl() != null ? settings.baseUrl() : NO_BASE;
    String path =
        PathTemplate.join(PathTemplate.join(base.path(), settings.path()), asked.url().path());
    return settings.route(
        logical,
        asked.method(),
        HttpAccess.get().withTarget(base, path, Urls.queryPairs(asked.url())),
        true);
  }
}
