package dev.belfry.http.settings;

import dev.belfry.http.Headers;
import dev.belfry.http.Url;
import dev.belfry.http.access.HttpAccess;
import dev.belfry.http.access.Urls;
import dev.belfry.http.syntax.PathTemplate;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the rules make of one request, while they are applied. */
public final class Routing {
  private static final Url NOWHERE = Url.parse("https:");

  private final @Nullable String base;
  private final String method;
  private final Url asked;
  private final boolean own;
  private Url origin;
  private Headers headers = Headers.none();
  private @Nullable Duration timeout;
  private @Nullable String transport;

  Routing(@Nullable String base, String method, Url asked, boolean own) {
    this.base = base;
    this.method = method;
    this.asked = asked;
    this.own = own;
    this.origin =
        asked.host().isEmpty() ? NOWHERE : HttpAccess.get().withTarget(asked, "", List.of());
  }

  /** Returns the logical base that the request names, if any. */
  public @Nullable String base() {
    return base;
  }

  public String method() {
    return method;
  }

  /** Returns the URL before any rule. For a logical base it has no origin. */
  public Url asked() {
    return asked;
  }

  /** Tells whether the request is for the resource's own service. */
  public boolean isOwn() {
    return own;
  }

  /** Returns where the request goes, with a path to put before its own. */
  public Url origin() {
    return origin;
  }

  public void setOrigin(Url origin) {
    this.origin = origin;
  }

  public Headers headers() {
    return headers;
  }

  public void setHeader(String name, String value) {
    headers = headers.with(name, value);
  }

  public @Nullable Duration timeout() {
    return timeout;
  }

  public void setTimeout(Duration timeout) {
    this.timeout = timeout;
  }

  public @Nullable String transport() {
    return transport;
  }

  public void setTransport(String transport) {
    this.transport = transport;
  }

  /** Tells whether a URL already lies under the origin and its path. */
  public boolean leadsTo(Url url) {
    return origin.isSameOrigin(url)
        && (url.path() + "/").startsWith(PathTemplate.join(origin.path(), "/"));
  }

  public Url url() {
    return HttpAccess.get()
        .withTarget(origin, PathTemplate.join(origin.path(), asked.path()), Urls.queryPairs(asked));
  }
}
