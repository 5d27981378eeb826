package dev.belfry.http;

import dev.belfry.checks.Wording;
import dev.belfry.http.syntax.PathTemplate;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * All that is settled before a call starts, so that a change of settings cannot reach it half way.
 *
 * @param ownHeaders the headers that the resource gave, which never leave its origin
 * @param streamed whether the caller takes a successful body as a stream
 */
record Plan(
    Request request,
    Defaults defaults,
    Headers ownHeaders,
    @Nullable Credentials credentials,
    Duration timeout,
    Transport transport,
    boolean streamed) {

  private static final Headers ALWAYS = Headers.none().with("Accept-Encoding", "gzip");

  /** Joins what a call asks for, whose URL may be relative, with its resource's defaults. */
  static Plan of(
      Engine engine, Defaults defaults, Request asked, Headers fallback, boolean streamed) {
    Url base = defaults.baseUrl();
    Url url = asked.url();
    boolean relative = url.scheme().isEmpty() && url.parts().host() == null;
    if (relative) {
      if (base == null) {
        throw new IllegalArgumentException(
            Wording.quote(url.path())
                + " is not an absolute URL, and this resource has no base URL. Give it one with baseUrl().");
      }
      url =
          base.withTarget(
              PathTemplate.join(PathTemplate.join(base.path(), defaults.path()), url.path()),
              url.queryPairs());
    } else {
      url = Request.checkUrl(url).withFragment("");
    }
    boolean own = relative || (base != null && base.isSameOrigin(url));

    Headers ownHeaders = own ? defaults.headers() : Headers.none();
    Headers headers =
        asked
            .headers()
            .withDefaults(ownHeaders)
            .withDefaults(fallback)
            .withDefaults(defaults.userAgent());
    // A range of a compressed body could not be decompressed.
    headers = headers.has("Range") ? headers : headers.withDefaults(ALWAYS);
    CallOptions options = asked.options();
    boolean signed = own && !options.isAnonymous() && !asked.headers().has("Authorization");
    return new Plan(
        new Request(
            asked.method(),
            own ? defaults.addQuery(url) : url,
            headers,
            asked.body(),
            options,
            own ? url : null),
        defaults,
        ownHeaders,
        signed ? defaults.credentials() : null,
        options.timeout().orElse(defaults.timeout()),
        engine.transport,
        streamed);
  }
}
