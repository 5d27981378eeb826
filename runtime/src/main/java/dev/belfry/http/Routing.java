package dev.belfry.http;

import dev.belfry.http.syntax.PathTemplate;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the rules make of one request, while they are applied. */
final class Routing {
  private static final Url NOWHERE = Url.parse("https:");

  final @Nullable String base;
  final String method;

  /** The URL before any rule. For a logical base it has no origin. */
  final Url asked;

  /** Where the request goes, with a path to put before its own. */
  Url origin;

  Headers headers = Headers.none();
  @Nullable Duration timeout;
  @Nullable String transport;

  /** Applies the rules to a request that is, or is not, for the resource's {@code own} service. */
  Routing(List<Rule> rules, @Nullable String base, String method, Url asked, boolean own) {
    this.base = base;
    this.method = method;
    this.asked = asked;
    this.origin = asked.host().isEmpty() ? NOWHERE : asked.withTarget("", List.of());
    for (Rule rule : rules) {
      rule.applyTo(this, own);
    }
  }

  boolean isResolved() {
    return !origin.host().isEmpty();
  }

  /** Tells whether a URL already lies under the origin and its path. */
  boolean leadsTo(Url url) {
    return origin.isSameOrigin(url)
        && (url.path() + "/").startsWith(PathTemplate.join(origin.path(), "/"));
  }

  Url url() {
    return origin.withTarget(PathTemplate.join(origin.path(), asked.path()), asked.queryPairs());
  }
}
