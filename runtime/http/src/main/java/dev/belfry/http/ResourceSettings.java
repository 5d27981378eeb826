package dev.belfry.http;

import dev.belfry.http.auth.Credentials;
import dev.belfry.http.auth.FixedToken;
import dev.belfry.http.auth.RenewedToken;
import dev.belfry.http.auth.TokenSetup;
import dev.belfry.http.body.Redactor;
import dev.belfry.http.settings.SettingChanges;
import dev.belfry.http.settings.SettingsSnapshot;
import dev.belfry.http.syntax.HeaderSyntax;
import dev.belfry.http.syntax.PathTemplate;
import dev.belfry.http.syntax.WireText;
import dev.belfry.support.Require;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a resource that can change while it is in use. Each change is atomic, applies to
 * the calls that start after it, and publishes a {@link ResourceEvent.SettingChanged}.
 *
 * <pre>{@code
 * api.settings().token(renewed).timeout(Duration.ofSeconds(5));
 * }</pre>
 *
 * <p>A child resource follows its parent's settings, except those that were changed on the child.
 */
public final class ResourceSettings {
  /** A child's settings, and those of its parent that they were worked out from. */
  private record Derived(SettingsSnapshot inherited, SettingsSnapshot own) {}

  /** What a resource's settings share with its children's. */
  record Shared(TokenSetup tokens, Set<String> transports, Redactor redactor) {}

  private final Shared shared;
  private final @Nullable Supplier<SettingsSnapshot> inherited;

  /** The last change to each setting. Guarded by this. */
  private final Map<String, UnaryOperator<SettingsSnapshot>> changes = new LinkedHashMap<>();

  private volatile @Nullable Derived derived;

  /** The credentials that were set here and not inherited. Guarded by this. */
  private @Nullable Credentials credentials;

  /** Makes the settings of a resource that has no parent. */
  ResourceSettings(Shared shared, SettingsSnapshot initial) {
    this.shared = shared;
    this.inherited = null;
    this.derived = new Derived(initial, initial);
    this.credentials = initial.credentials();
  }

  ResourceSettings(ResourceSettings parent, String path) {
    this.shared = parent.shared;
    this.inherited = parent::current;
    changes.put("path", now -> now.under(path));
  }

  @SuppressWarnings("ReferenceEquality") // A parent's change makes a new object.
  SettingsSnapshot current() {
    Derived known = derived;
    if (known != null && (inherited == null || known.inherited == inherited.get())) {
      return known.own;
    }
    synchronized (this) {
      SettingsSnapshot from = Objects.requireNonNull(inherited).get();
      SettingsSnapshot own = from;
      for (UnaryOperator<SettingsSnapshot> change : changes.values()) {
        own = change.apply(own);
      }
      derived = new Derived(from, own);
      return own;
    }
  }

  private ResourceSettings change(String setting, UnaryOperator<SettingsSnapshot> change) {
    apply(setting, change).publish();
    return this;
  }

  private synchronized SettingChanges apply(
      String setting, UnaryOperator<SettingsSnapshot> change) {
    SettingsSnapshot before = current();
    SettingsSnapshot after = change.apply(before);
    if (inherited != null) {
      changes.put(setting, change);
    }
    derived = new Derived(Objects.requireNonNull(derived).inherited, after);
    return new SettingChanges(shared.tokens.news(), shared.redactor::isSecret, before, after);
  }

  /** Returns the base URL with a child's path, if the resource has one. */
  public Optional<Url> baseUrl() {
    SettingsSnapshot now = current();
    return Optional.ofNullable(now.baseUrl())
        .map(base -> base.withPath(PathTemplate.join(base.path(), now.path())));
  }

  /**
   * Changes the base URL. The credentials go with it, and a child still adds its path.
   *
   * @throws IllegalArgumentException if it is not an http or https URL with a host, or has
   *     credentials in it
   */
  public ResourceSettings baseUrl(String url) {
    Url parsed = Url.parse(url);
    return change("url", now -> now.withBaseUrl(parsed));
  }

  /** Returns the default headers. */
  public Headers headers() {
    return current().headers();
  }

  /**
   * Sets a default header, or removes it if the value is null.
   *
   * @throws IllegalArgumentException if the name or the value cannot be sent, or the header is one
   *     that the transport sets
   */
  public ResourceSettings header(String name, @Nullable String value) {
    return change(
        "header " + HeaderSyntax.name(name).toLowerCase(Locale.ROOT),
        now -> now.withHeader(name, value));
  }

  /**
   * Sets a default query parameter, as {@link Call#query} takes it, or removes it if the value is
   * null.
   *
   * @throws IllegalArgumentException if the name is blank
   */
  public ResourceSettings query(String name, @Nullable Object value) {
    List<String> values = WireText.all(value);
    return change(
        "query " + Require.text(name, "parameter's name"), now -> now.withQuery(name, values));
  }

  /**
   * Uses basic authentication, in place of any other credentials.
   *
   * @throws IllegalArgumentException if the user's name holds a colon
   */
  public ResourceSettings basicAuth(String user, String password) {
    return credentials(Credentials.basic(user, password));
  }

  /**
   * Uses a bearer token, in place of any other credentials.
   *
   * @throws IllegalArgumentException if the token is blank, or cannot be sent in a header
   */
  public ResourceSettings token(String token) {
    return token(Token.of(token));
  }

  /**
   * Uses a token until it expires, in place of any other credentials, whose timers are cancelled.
   */
  public ResourceSettings token(Token token) {
    return credentials(new FixedToken(shared.tokens, token));
  }

  /**
   * Uses {@linkplain Resource.Builder#tokenSource a source of tokens}, in place of any other
   * credentials.
   */
  public ResourceSettings tokenSource(Supplier<Token> source) {
    return credentials(new RenewedToken(shared.tokens, source));
  }

  /** Stops sending credentials. */
  public ResourceSettings noCredentials() {
    return credentials(null);
  }

  private ResourceSettings credentials(@Nullable Credentials next) {
    SettingChanges changed;
    synchronized (this) {
      stopCredentials();
      credentials = next;
      if (next != null) {
        next.start();
      }
      changed = apply("credentials", now -> now.withCredentials(next));
    }
    changed.publish();
    return this;
  }

  synchronized void stopCredentials() {
    if (credentials != null) {
      credentials.stop();
    }
  }

  /**
   * Changes the {@code User-Agent}.
   *
   * @throws IllegalArgumentException if it cannot be sent in a header
   */
  public ResourceSettings userAgent(String userAgent) {
    return change("userAgent", now -> now.withUserAgent(userAgent));
  }

  /** Returns the time limit of a call. */
  public Duration timeout() {
    return current().timeout();
  }

  /**
   * Changes the time limit of a call.
   *
   * @throws IllegalArgumentException if the limit is zero or negative
   */
  public ResourceSettings timeout(Duration limit) {
    return change("timeout", now -> now.withTimeout(limit));
  }

  /** Returns the rules, in order. */
  public List<Rule> rules() {
    return current().rules();
  }

  /**
   * Replaces the rules. Of two that set the same thing, the later wins.
   *
   * @throws IllegalArgumentException if a rule names a transport that was not registered
   */
  public ResourceSettings rules(List<Rule> rules) {
    List<Rule> copy = List.copyOf(Require.present(rules, "list of rules"));
    copy.forEach(rule -> rule.check(shared.transports));
    return change("rules", now -> now.withRules(copy, Rule::effect));
  }

  /**
   * Adds a rule after the others.
   *
   * @throws IllegalArgumentException if a rule names a transport that was not registered
   */
  public ResourceSettings addRule(Rule rule) {
    Require.present(rule, "rule").check(shared.transports);
    SettingChanges changed;
    synchronized (this) {
      List<Rule> more = Stream.concat(rules().stream(), Stream.of(rule)).toList();
      changed = apply("rules", now -> now.withRules(more, Rule::effect));
    }
    changed.publish();
    return this;
  }

  /** Sets whether a request that is not https is refused. */
  public ResourceSettings httpsOnly(boolean only) {
    return change("httpsOnly", now -> now.withHttpsOnly(only));
  }
}
