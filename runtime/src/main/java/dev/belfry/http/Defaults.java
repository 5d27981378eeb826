package dev.belfry.http;

import dev.belfry.checks.Require;
import dev.belfry.events.Belfry;
import dev.belfry.http.syntax.PathTemplate;
import dev.belfry.http.syntax.QueryString;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a resource that can change while it is in use, at one moment.
 *
 * @param path what child resources have added to the base URL's path
 * @param query encoded pairs
 * @param userAgent the one header that goes to every origin
 */
record Defaults(
    @Nullable Url baseUrl,
    String path,
    Headers headers,
    List<String> query,
    @Nullable Credentials credentials,
    Headers userAgent,
    Duration timeout,
    boolean httpsOnly,
    List<Rule> rules) {

  static final Defaults INITIAL =
      new Defaults(
          null,
          "",
          Headers.none(),
          List.of(),
          null,
          Headers.none().with("User-Agent", "Belfry/" + Belfry.version()),
          Duration.ofSeconds(30),
          false,
          List.of());

  Defaults withBaseUrl(Url url) {
    return new Defaults(
        Request.checkUrl(url).withFragment(""),
        path,
        headers,
        query,
        credentials,
        userAgent,
        timeout,
        httpsOnly,
        rules);
  }

  Defaults under(String child) {
    return new Defaults(
        baseUrl,
        PathTemplate.join(path, child),
        headers,
        query,
        credentials,
        userAgent,
        timeout,
        httpsOnly,
        rules);
  }

  Defaults withHeaders(Headers changed) {
    return new Defaults(
        baseUrl, path, changed, query, credentials, userAgent, timeout, httpsOnly, rules);
  }

  Defaults withQuery(String name, List<String> values) {
    return new Defaults(
        baseUrl,
        path,
        headers,
        QueryString.with(query, name, values),
        credentials,
        userAgent,
        timeout,
        httpsOnly,
        rules);
  }

  Defaults withCredentials(@Nullable Credentials changed) {
    return new Defaults(
        baseUrl, path, headers, query, changed, userAgent, timeout, httpsOnly, rules);
  }

  Defaults withUserAgent(String name) {
    return new Defaults(
        baseUrl,
        path,
        headers,
        query,
        credentials,
        userAgent.with("User-Agent", name),
        timeout,
        httpsOnly,
        rules);
  }

  Defaults withTimeout(Duration limit) {
    return new Defaults(
        baseUrl,
        path,
        headers,
        query,
        credentials,
        userAgent,
        Require.positive(limit, "timeout"),
        httpsOnly,
        rules);
  }

  Defaults withHttpsOnly(boolean only) {
    return new Defaults(
        baseUrl, path, headers, query, credentials, userAgent, timeout, only, rules);
  }

  Defaults withRules(List<Rule> changed) {
    return new Defaults(
        baseUrl, path, headers, query, credentials, userAgent, timeout, httpsOnly, changed);
  }

  /** Returns the default query, with what the base URL has of one. */
  List<String> ownQuery() {
    return baseUrl == null ? query : withMissing(query, baseUrl.queryPairs());
  }

  /** Adds the default parameters that a URL lacks. */
  Url addQuery(Url url) {
    List<String> own = ownQuery();
    return own.isEmpty() ? url : url.withTarget(url.path(), withMissing(url.queryPairs(), own));
  }

  private static List<String> withMissing(List<String> pairs, List<String> defaults) {
    if (defaults.isEmpty()) {
      return pairs;
    }
    Set<String> present = QueryString.toMap(pairs).keySet();
    return Stream.concat(
            pairs.stream(),
            defaults.stream().filter(pair -> !present.contains(QueryString.name(pair))))
        .toList();
  }

  @Override
  public String toString() {
    return baseUrl == null ? "no base URL" : PathTemplate.join(Request.shown(baseUrl), path);
  }
}
