package dev.belfry.http.interceptors;

import dev.belfry.http.Headers;
import dev.belfry.http.Request;
import dev.belfry.http.interceptors.CacheStore.Entry;
import dev.belfry.http.syntax.Ascii;
import dev.belfry.http.syntax.HeaderLines;
import dev.belfry.http.syntax.HttpDates;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** What RFC 9111 says of a response's age, and of whether it may be stored. */
final class Freshness {
  private static final Set<Integer> STORABLE = Set.of(200, 203, 204, 404, 410);
  private static final Set<String> OF_ONE_HOP =
      Set.of(
          "connection",
          "keep-alive",
          "proxy-authenticate",
          "proxy-authentication-info",
          "proxy-authorization",
          "proxy-connection",
          "te",
          "transfer-encoding",
          "upgrade");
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
                    Ascii.lower(found.group(1)),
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
    Duration margin = HttpDates.seconds(asked.getOrDefault("min-fresh", "")).orElse(Duration.ZERO);
    return !asked.containsKey("no-cache")
        && age.plus(margin).compareTo(lifetime(entry)) < 0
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
    Instant date = date(headers).orElse(entry.generated().plus(ageOnArrival(headers)));
    return headers
        .firstValue("Expires")
        .flatMap(HttpDates::date)
        .map(expires -> Duration.between(date, expires))
        .orElse(Duration.ZERO);
  }

  /**
   * Returns when a response was made: when it was asked for, less the time it spent in other
   * caches, or else its {@code Date} if that is earlier.
   */
  static Instant generated(Headers headers, Instant asked) {
    Instant byAge = asked.minus(ageOnArrival(headers));
    return date(headers).filter(byAge::isAfter).orElse(byAge);
  }

  private static Optional<Instant> date(Headers headers) {
    return headers.firstValue("Date").flatMap(HttpDates::date);
  }

  private static Duration ageOnArrival(Headers headers) {
    return HeaderLines.members(headers.allValues("Age")).stream()
        .findFirst()
        .flatMap(HttpDates::seconds)
        .orElse(Duration.ZERO);
  }

  /** Returns the headers of a stored response that is served with no word from its server. */
  static Headers aged(Entry entry, Instant now) {
    long age = Math.max(0, Duration.between(entry.generated(), now).toSeconds());
    return entry.headers().with("Age", Long.toString(age));
  }

  /** Leaves out the headers that are about one connection or its proxy. */
  static Headers endToEnd(Headers headers) {
    Set<String> local = new HashSet<>(HeaderLines.members(headers.allValues("Connection")));
    local.addAll(OF_ONE_HOP);
    return Headers.received(
        HeaderLines.keeping(headers.lines(), name -> !local.contains(Ascii.lower(name))));
  }
}
