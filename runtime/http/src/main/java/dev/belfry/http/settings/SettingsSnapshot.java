package dev.belfry.http.settings;

import dev.belfry.events.Belfry;
import dev.belfry.http.Headers;
import dev.belfry.http.Rule;
import dev.belfry.http.Url;
import dev.belfry.http.access.HttpAccess;
import dev.belfry.http.access.Urls;
import dev.belfry.http.auth.Credentials;
import dev.belfry.http.syntax.PathTemplate;
import dev.belfry.http.syntax.QueryString;
import dev.belfry.support.Require;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a resource at one moment. Each change is made to a copy, before anyone sees it.
 */
public final class SettingsSnapshot {
  private @Nullable Url baseUrl;

  /** What child resources have added to the base URL's path. */
  private String path = "";

  private Headers headers = Headers.none();

  /** Encoded pairs. */
  private List<String> query = List.of();

  private @Nullable Credentials credentials;

  /** The one header that goes to every origin. */
  private Headers userAgent = Headers.none().with("User-Agent", "Belfry/" + Belfry.version());

  private Duration timeout = Duration.ofSeconds(30);
  private boolean httpsOnly;
  private List<Rule> rules = List.of();

  /** What each of the rules does. */
  private List<Consumer<Routing>> routing = List.of();

  private SettingsSnapshot with(Consumer<SettingsSnapshot> change) {
    SettingsSnapshot next = new SettingsSnapshot();
    next.baseUrl = baseUrl;
    next.path = path;
    next.headers = headers;
    next.query = query;
    next.credentials = credentials;
    next.userAgent = userAgent;
    next.timeout = timeout;
    next.httpsOnly = httpsOnly;
    next.rules = rules;
    next.routing = routing;
    change.accept(next);
    return next;
  }

  public SettingsSnapshot withBaseUrl(Url url) {
    return with(next -> next.baseUrl = Urls.checkSendable(url).withFragment(""));
  }

  public SettingsSnapshot under(String child) {
    return with(next -> next.path = PathTemplate.join(path, child));
  }

  /** Sets a header, or removes it if the value is null. */
  public SettingsSnapshot withHeader(String name, @Nullable String value) {
    return with(
        next -> next.headers = value == null ? headers.without(name) : headers.with(name, value));
  }

  public SettingsSnapshot withQuery(String name, List<String> values) {
    return with(next -> next.query = QueryString.with(query, name, values));
  }

  public SettingsSnapshot withCredentials(@Nullable Credentials changed) {
    return with(next -> next.credentials = changed);
  }

  public SettingsSnapshot withUserAgent(String name) {
    return with(next -> next.userAgent = userAgent.with("User-Agent", name));
  }

  public SettingsSnapshot withTimeout(Duration limit) {
    return with(next -> next.timeout = Require.positive(limit, "timeout"));
  }

  public SettingsSnapshot withHttpsOnly(boolean only) {
    return with(next -> next.httpsOnly = only);
  }

  public SettingsSnapshot withRules(List<Rule> changed, Function<Rule, Consumer<Routing>> effect) {
    return with(
        next -> {
          next.rules = changed;
          next.routing = changed.stream().map(effect).toList();
        });
  }

  public @Nullable Url baseUrl() {
    return baseUrl;
  }

  public String path() {
    return path;
  }

  public Headers headers() {
    return headers;
  }

  public @Nullable Credentials credentials() {
    return credentials;
  }

  public Headers userAgent() {
    return userAgent;
  }

  public Duration timeout() {
    return timeout;
  }

  public boolean httpsOnly() {
    return httpsOnly;
  }

  public List<Rule> rules() {
    return rules;
  }

  /** Applies the rules to a request that is, or is not, for the resource's {@code own} service. */
  public Routing route(@Nullable String base, String method, Url asked, boolean own) {
    Routing routed = new Routing(base, method, asked, own);
    routing.forEach(rule -> rule.accept(routed));
    return routed;
  }

  /** Returns the default query, with what the base URL has of one. */
  public List<String> ownQuery() {
    return baseUrl == null ? query : withMissing(query, Urls.queryPairs(baseUrl));
  }

  /** Adds the default parameters that a URL lacks. */
  public Url addQuery(Url url) {
    List<String> own = ownQuery();
    return own.isEmpty()
        ? url
        : HttpAccess.get().withTarget(url, url.path(), withMissing(Urls.queryPairs(url), own));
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
    return baseUrl == null ? "no base URL" : PathTemplate.join(Urls.shown(baseUrl), path);
  }
}
