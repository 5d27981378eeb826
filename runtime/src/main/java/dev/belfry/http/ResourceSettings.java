package dev.belfry.http;

import dev.belfry.checks.Require;
import dev.belfry.http.syntax.HeaderSyntax;
import dev.belfry.http.syntax.PathTemplate;
import dev.belfry.http.syntax.WireText;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a resource that can change while it is in use. Each change is atomic, applies to
 * the calls that start after it, and publishes a {@link ResourceEvent.SettingChanged}.
 *
 * <p>A child resource follows its parent's settings, except those that were changed on the child.
 */
public final class ResourceSettings {
  /** A child's settings, and those of its parent that they were worked out from. */
  private record Derived(Defaults inherited, Defaults own) {}

  private final Engine engine;
  private final @Nullable Supplier<Defaults> inherited;

  /** The last change to each setting. Guarded by this. */
  private final Map<String, UnaryOperator<Defaults>> changes = new LinkedHashMap<>();

  private volatile @Nullable Derived derived;

  /** The credentials that were set here and not inherited. Guarded by this. */
  private @Nullable Credentials credentials;

  /** Makes the settings of a resource that has no parent. */
  ResourceSettings(Engine engine, Defaults initial) {
    this.engine = engine;
    this.inherited = null;
    this.derived = new Derived(initial, initial);
    this.credentials = initial.credentials();
  }

  ResourceSettings(ResourceSettings parent, String path) {
    this.engine = parent.engine;
    this.inherited = parent::current;
    changes.put("path", defaults -> defaults.under(path));
  }

  @SuppressWarnings("ReferenceEquality") // A parent's change makes a new object.
  Defaults current() {
    Derived known = derived;
    if (known != null && (inherited == null || known.inherited == inherited.get())) {
      return known.own;
    }
    synchronized (this) {
      Defaults from = Objects.requireNonNull(inherited).get();
      Defaults own = from;
      for (UnaryOperator<Defaults> change : changes.values()) {
        own = change.apply(own);
      }
      derived = new Derived(from, own);
      return own;
    }
  }

  private ResourceSettings change(String setting, UnaryOperator<Defaults> change) {
    apply(setting, change).publish();
    return this;
  }

  private synchronized SettingChanges apply(String setting, UnaryOperator<Defaults> change) {
    Defaults before = current();
    Defaults after = change.apply(before);
    if (inherited != null) {
      changes.put(setting, change);
    }
    derived = new Derived(Objects.requireNonNull(derived).inherited, after);
    return new SettingChanges(engine, before, after);
  }

  /** Returns the base URL, with a child's path. */
  public Optional<Url> baseUrl() {
    Defaults now = current();
    return Optional.ofNullable(now.baseUrl())
        .map(base -> base.withPath(PathTemplate.join(base.path(), now.path())));
  }

  /** Changes the base URL. The credentials go with it, and a child still adds its path. */
  public ResourceSettings baseUrl(String url) {
    Url parsed = Url.parse(url);
    return change("url", defaults -> defaults.withBaseUrl(parsed));
  }

  /** Returns the default headers. */
  public Headers headers() {
    return current().headers();
  }

  /** Sets a default header, or removes it if the value is null. */
  public ResourceSettings header(String name, @Nullable String value) {
    return change(
        "header " + HeaderSyntax.name(name).toLowerCase(Locale.ROOT),
        defaults ->
            defaults.withHeaders(
                value == null
                    ? defaults.headers().without(name)
                    : defaults.headers().with(name, value)));
  }

  /**
   * Sets a default query parameter, as {@link Call#query} takes it, or removes it if the value is
   * null.
   */
  public ResourceSettings query(String name, @Nullable Object value) {
    List<String> values = WireText.all(value);
    return change(
        "query " + Require.text(name, "parameter's name"),
        defaults -> defaults.withQuery(name, values));
  }

  /** Uses basic authentication, in place of any other credentials. */
  public ResourceSettings basicAuth(String user, String password) {
    return credentials(Credentials.basic(user, password));
  }

  /** Uses a bearer token, in place of any other credentials. */
  public ResourceSettings token(String token) {
    return token(Token.of(token));
  }

  /**
   * Uses a token until it expires, in place of any other credentials, whose timers are cancelled.
   */
  public ResourceSettings token(Token token) {
    return credentials(new FixedToken(engine, token));
  }

  /**
   * Uses {@linkplain Resource.Builder#tokenSource a source of tokens}, in place of any other
   * credentials.
   */
  public ResourceSettings tokenSource(Supplier<Token> source) {
    return credentials(new RenewedToken(engine, source));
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
      changed = apply("credentials", defaults -> defaults.withCredentials(next));
    }
    changed.publish();
    return this;
  }

  synchronized void stopCredentials() {
    if (credentials != null) {
      credentials.stop();
    }
  }

  /** Changes the {@code User-Agent}. */
  public ResourceSettings userAgent(String userAgent) {
    return change("userAgent", defaults -> defaults.withUserAgent(userAgent));
  }

  /** Returns the time limit of a call. */
  public Duration timeout() {
    return current().timeout();
  }

  /** Changes the time limit of a call. */
  public ResourceSettings timeout(Duration limit) {
    return change("timeout", defaults -> defaults.withTimeout(limit));
  }

  /** Returns the rules, in order. */
  public List<Rule> rules() {
    return current().rules();
  }

  /** Replaces the rules. Of two that set the same thing, the later wins. */
  public ResourceSettings rules(List<Rule> rules) {
    List<Rule> copy = List.copyOf(Require.present(rules, "list of rules"));
    copy.forEach(rule -> rule.check(engine));
    return change("rules", defaults -> defaults.withRules(copy));
  }

  /** Adds a rule after the others. */
  public ResourceSettings addRule(Rule rule) {
    Require.present(rule, "rule").check(engine);
    SettingChanges changed;
    synchronized (this) {
      List<Rule> more = Stream.concat(rules().stream(), Stream.of(rule)).toList();
      changed = apply("rules", defaults -> defaults.withRules(more));
    }
    changed.publish();
    return this;
  }

  /** Sets whether a request that is not https is refused. */
  public ResourceSettings httpsOnly(boolean only) {
    return change("httpsOnly", defaults -> defaults.withHttpsOnly(only));
  }
}
