package dev.belfry.http.interceptors;

import dev.belfry.http.Headers;
import dev.belfry.http.Request;
import dev.belfry.http.interceptors.CacheStore.Entry;
import dev.belfry.http.syntax.HttpDates;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;

/** What RFC 9111 says of a response's age, and of whether it may be stored. */
final class Freshness {
  private static final Set<Integer> STORABLE = Set.of(200, 203, 204, 404, 410);
  private static final Pattern DIRECTIVE =
      Pattern.compile("([\\w-]+)(?:\\s*=\\s*(?:\"([^\"]*)\"|([^\\s,]*)))?");

  private Freshness() {}

  /** Returns the directives of {@code Cache-Control}, in lower case. */
  static Map<String, String> directives(Headers headers) {
    Map<String, String> directives = new HashMap<>();
    DIRECTIVE
        .matcher(String.join(",", headers.allValues("Cache-Control")))
        .results()
        .forEach(
            found ->
                directives.putIfAbsent(
                    found.group(1).toLowerCase(Locale.ROOT),
                    Objects.toString(found.group(2), Objects.toString(found.group(3), ""))));
    return directives;
  }

  static boolean isWorthStoring(Entry entry) {
    Headers headers = entry.headers();
    return STORABLE.contains(entry.status())
        && !directives(headers).containsKey("no-store")
        && (headers.has("ETag")
            || headers.has("Last-Modified")
            || lifetime(entry).compareTo(Duration.ZERO) > 0);
  }

  static boolean isFresh(Entry entry, Request request, Instant now) {
    Map<String, String> asked = directives(request.headers());
    Duration age = Duration.between(entry.generated(), now);
    return !asked.containsKey("no-cache")
        && age.compareTo(lifetime(entry)) < 0
        && HttpDates.seconds(asked.getOrDefault("max-age", ""))
            .filter(most -> age.compareTo(most) >= 0)
            .isEmpty();
  }

  /**
   * Returns how long a response is fresh. Nothing is guessed, and what is malformed gives no time.
   */
  private static Duration lifetime(Entry entry) {
    Headers headers = entry.headers();
    Map<String, String> directives = directives(headers);
    if (directives.containsKey("no-cache")) {
      return Duration.ZERO;
    }
    if (directives.containsKey("max-age")) {
      return HttpDates.seconds(directives.get("max-age")).orElse(Duration.ZERO);
    }
    Instant date = headers.firstValue("Date").flatMap(HttpDates::date).orElse(entry.generated());
    return headers
        .firstValue("Expires")
        .flatMap(HttpDates::date)
        .map(expires -> Duration.between(date, expires))
        .orElse(Duration.ZERO);
  }

  /**
   * Returns when a response was made: when it was asked for, less the time it spent in other
   * caches.
   */
  static Instant generated(Headers headers, Instant asked) {
    return asked.minus(headers.firstValue("Age").flatMap(HttpDates::seconds).orElse(Duration.ZERO));
  }
}
