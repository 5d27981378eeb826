package dev.belfry.http;

import dev.belfry.codec.Codec;
import dev.belfry.events.Bus;
import dev.belfry.events.Emitter;
import dev.belfry.http.access.HttpAccess;
import dev.belfry.http.auth.Credentials;
import dev.belfry.http.auth.FixedToken;
import dev.belfry.http.auth.RenewedToken;
import dev.belfry.http.auth.TokenSetup;
import dev.belfry.http.body.BodyCodec;
import dev.belfry.http.body.Redactor;
import dev.belfry.http.call.CallRunner;
import dev.belfry.http.call.PipelineSetup;
import dev.belfry.http.cookies.Cookies;
import dev.belfry.http.resource.ClassPath;
import dev.belfry.http.resource.ResourcePublisher;
import dev.belfry.http.resource.ResourceThreads;
import dev.belfry.http.settings.SettingsSnapshot;
import dev.belfry.http.syntax.HeaderSyntax;
import dev.belfry.http.syntax.PathTemplate;
import dev.belfry.http.syntax.WireText;
import dev.belfry.support.Require;
import java.net.CookieHandler;
import java.time.Clock;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An HTTP service: where it is, who is calling, and the pipeline that each call goes through. It is
 * what generated clients run on, and a plain client itself. Share one across threads.
 *
 * <pre>{@code
 * Resource api = Resource.builder()
 *     .baseUrl("https://api.example.com/v1")
 *     .token("secret")
 *     .codec(JacksonCodec.create())
 *     .build();
 *
 * Issues issues = IssuesClient.of(api);
 * Response<String> page = api.get("/users/:id").params(Map.of("id", 7, "tab", "all")).send();
 * }</pre>
 *
 * <p>Its credentials, headers and query go to the base URL's origin and to no other.
 */
public final class Resource implements AutoCloseable {
  static {
    HttpAccess.install(new HttpAccessProvider());
  }

  private final CallRunner runner;
  private final Emitter<ResourceEvent> events;
  private final ResourceSettings settings;
  private final boolean child;

  private Resource(
      CallRunner runner, Emitter<ResourceEvent> events, ResourceSettings settings, boolean child) {
    this.runner = runner;
    this.events = events;
    this.settings = settings;
    this.child = child;
  }

  /**
   * Makes a resource with the best that the class path has: the transport of {@code belfry-apache},
   * else of {@code belfry-okhttp}, else the JDK's, and the codec of {@code belfry-jackson}, {@code
   * belfry-jackson2} or {@code belfry-gson}. Its {@link #toString} names them.
   *
   * @throws IllegalArgumentException if it is not an http or https URL with a host, or has
   *     credentials in it
   */
  public static Resource of(String baseUrl) {
    Builder builder = builder().baseUrl(baseUrl);
    ClassPath.jsonCodec().ifPresent(builder::codec);
    ClassPath.bestTransport().ifPresent(builder::transport);
    return builder.build();
  }

  /** Returns a builder of a resource, whose defaults do not depend on the class path. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns the settings that can change while the resource is in use. */
  public ResourceSettings settings() {
    return settings;
  }

  /** Returns the events of this resource, its parent and its children. */
  public Emitter<ResourceEvent> events() {
    return events;
  }

  /**
   * Makes a resource under a path of this one. It shares this one's interceptors and transport, and
   * follows its settings.
   *
   * @throws IllegalArgumentException if the path has a host, a query or a variable
   */
  public Resource child(String path) {
    String encoded = PathTemplate.parse(path).fill(Map.of());
    if (PathTemplate.isAbsolute(path) || path.contains("?")) {
      throw new IllegalArgumentException(
          "A child's path can have neither a host nor a query. Set those in its settings().");
    }
    return new Resource(runner, events, new ResourceSettings(settings, encoded), true);
  }

  /**
   * Returns a call with any method, to be filled in and sent.
   *
   * @param path a path under the base URL or an absolute URL, with {@code :name} or {@code {name}}
   *     for each variable that {@link Call#params} fills
   * @throws IllegalArgumentException if the method or the path is malformed
   */
  public Call call(String method, String path) {
    return new Call(runner, settings, method, PathTemplate.parse(path), null);
  }

  /**
   * Returns a call to a URL, or to a reference whose path goes under the base URL.
   *
   * @throws IllegalArgumentException if the method is malformed
   */
  public Call call(String method, Url url) {
    return new Call(runner, settings, method, null, Require.present(url, "URL"));
  }

  /**
   * Returns a GET call to a path, as {@link #call(String, String)} does. Nothing is sent yet.
   *
   * @throws IllegalArgumentException if the path is malformed
   */
  public Call get(String path) {
    return call("GET", path);
  }

  /**
   * Returns a POST call to a path, as {@link #call(String, String)} does. Nothing is sent yet.
   *
   * @throws IllegalArgumentException if the path is malformed
   */
  public Call post(String path) {
    return call("POST", path);
  }

  /**
   * Returns a PUT call to a path, as {@link #call(String, String)} does. Nothing is sent yet.
   *
   * @throws IllegalArgumentException if the path is malformed
   */
  public Call put(String path) {
    return call("PUT", path);
  }

  /**
   * Returns a PATCH call to a path, as {@link #call(String, String)} does. Nothing is sent yet.
   *
   * @throws IllegalArgumentException if the path is malformed
   */
  public Call patch(String path) {
    return call("PATCH", path);
  }

  /**
   * Returns a DELETE call to a path, as {@link #call(String, String)} does. Nothing is sent yet.
   *
   * @throws IllegalArgumentException if the path is malformed
   */
  public Call delete(String path) {
    return call("DELETE", path);
  }

  /**
   * Returns a HEAD call to a path, as {@link #call(String, String)} does. Nothing is sent yet.
   *
   * @throws IllegalArgumentException if the path is malformed
   */
  public Call head(String path) {
    return call("HEAD", path);
  }

  /**
   * Returns an OPTIONS call to a path, as {@link #call(String, String)} does. Nothing is sent yet.
   *
   * @throws IllegalArgumentException if the path is malformed
   */
  public Call options(String path) {
    return call("OPTIONS", path);
  }

  /**
   * Returns a TRACE call to a path, as {@link #call(String, String)} does. Nothing is sent yet.
   *
   * @throws IllegalArgumentException if the path is malformed
   */
  public Call trace(String path) {
    return call("TRACE", path);
  }

  /**
   * Gets a path, blocks for the response, and returns it whatever its status, with the body decoded
   * by the codec. See {@link Call#send(Class)}.
   *
   * @throws HttpException if the call fails, as told there
   */
  public <T> Response<T> json(String path, Class<T> type) {
    return get(path).send(type);
  }

  /**
   * Aborts the calls under way, closes the transport and ends the resource's threads and timers,
   * for which it may block a few seconds. Closing a child only ends the timers of a token that was
   * set on it.
   */
  @Override
  public void close() {
    settings.stopCredentials();
    if (!child) {
      runner.close();
    }
  }

  @Override
  public String toString() {
    return "Resource at " + settings.current() + " with " + runner.parts();
  }

  /** The settings of a resource. See {@link Resource} for an example. */
  public static final class Builder {
    private SettingsSnapshot defaults = new SettingsSnapshot();
    private Function<TokenSetup, @Nullable Credentials> credentials = tokens -> null;
    private final Map<String, Transport> namedTransports = new HashMap<>();
    private Duration tokenNotice = Duration.ofSeconds(10);
    private final List<Interceptor> interceptors = new ArrayList<>();
    private final Set<String> secretNames = new HashSet<>();
    private @Nullable Transport transport;
    private @Nullable Codec codec;
    private @Nullable Bus bus;
    private @Nullable Executor executor;
    private @Nullable Duration idleTimeout;
    private Function<Clock, @Nullable Cookies> cookies = time -> null;
    private boolean timeoutIsSet;
    private Redirects redirects = Redirects.FOLLOW;
    private int maxBodySize = 64 << 20;
    private Clock clock = Clock.systemUTC();

    private Builder() {}

    /**
     * Sets the URL that paths go under. Its own path is kept, with or without a last slash.
     *
     * @throws IllegalArgumentException if it is not an http or https URL with a host, or has
     *     credentials in it
     */
    public Builder baseUrl(String url) {
      defaults = defaults.withBaseUrl(Url.parse(url));
      return this;
    }

    /**
     * Sets a header for each call that does not set it itself.
     *
     * @throws IllegalArgumentException if the name or the value cannot be sent, or the header is
     *     one that the transport sets
     */
    public Builder header(String name, String value) {
      defaults = defaults.withHeader(name, HeaderSyntax.value(HeaderSyntax.name(name), value));
      return this;
    }

    /**
     * Sets a query parameter for each call that does not set it itself.
     *
     * @throws IllegalArgumentException if the name is blank
     */
    public Builder query(String name, Object value) {
      defaults =
          defaults.withQuery(name, WireText.all(Require.present(value, "parameter's value")));
      return this;
    }

    /**
     * Uses basic authentication.
     *
     * @throws IllegalArgumentException if the user's name holds a colon
     */
    public Builder basicAuth(String user, String password) {
      Credentials basic = Credentials.basic(user, password);
      credentials = tokens -> basic;
      return this;
    }

    /**
     * Uses a bearer token.
     *
     * @throws IllegalArgumentException if the token is blank, or cannot be sent in a header
     */
    public Builder token(String token) {
      return token(Token.of(token));
    }

    /** Uses a token until it expires. */
    public Builder token(Token token) {
      Require.present(token, "token");
      credentials = tokens -> new FixedToken(tokens, token);
      return this;
    }

    /**
     * Fetches a token on first use, ahead of its expiry and after a 401, once for all the calls
     * that need it. The source runs on a thread of its own. Calls that it makes there through this
     * resource go without a token.
     */
    public Builder tokenSource(Supplier<Token> source) {
      Require.present(source, "token source");
      credentials = tokens -> new RenewedToken(tokens, source);
      return this;
    }

    /**
     * Sets how long before its expiry a token is announced and renewed. The default is 10 seconds.
     *
     * @throws IllegalArgumentException if it is negative
     */
    public Builder tokenNotice(Duration notice) {
      tokenNotice = Require.notNegative(notice, "notice");
      return this;
    }

    /** Adds a rule. Of two that set the same thing, the later wins. */
    public Builder rule(Rule rule) {
      defaults =
          defaults.withRules(
              Stream.concat(defaults.rules().stream(), Stream.of(Require.present(rule, "rule")))
                  .toList(),
              Rule::effect);
      return this;
    }

    /**
     * Names headers and query parameters whose values are kept out of events and messages. Those
     * with a word such as {@code auth}, {@code key} or {@code token} in their name always are.
     *
     * @throws IllegalArgumentException if a name is blank
     */
    public Builder secrets(String... names) {
      Stream.of(names)
          .forEach(name -> secretNames.add(Require.text(name, "name").toLowerCase(Locale.ROOT)));
      return this;
    }

    /**
     * Sets the {@code User-Agent}.
     *
     * @throws IllegalArgumentException if it cannot be sent in a header
     */
    public Builder userAgent(String userAgent) {
      defaults = defaults.withUserAgent(userAgent);
      return this;
    }

    /**
     * Limits the time of a whole call, with its retries and its body. The default is 30 seconds.
     *
     * @throws IllegalArgumentException if the limit is zero or negative
     */
    public Builder timeout(Duration limit) {
      defaults = defaults.withTimeout(limit);
      timeoutIsSet = true;
      return this;
    }

    /**
     * Limits how long a call may wait for the network with no byte sent or received. So that a long
     * download can run, this also lifts the default {@link #timeout}, though not one that you set.
     *
     * @throws IllegalArgumentException if the limit is zero or negative
     */
    public Builder idleTimeout(Duration limit) {
      idleTimeout = Require.positive(limit, "idle timeout");
      defaults = timeoutIsSet ? defaults : defaults.withTimeout(ChronoUnit.FOREVER.getDuration());
      return this;
    }

    /**
     * Keeps cookies in memory as RFC 6265 says, up to 3,000 of them. A cookie with no {@code
     * Domain} goes back only to the origin that set it. Each resource that is built has its own.
     */
    public Builder cookies() {
      cookies = Cookies::inMemory;
      return this;
    }

    /**
     * Keeps cookies in a handler of your own, which is asked at each redirect too. Prefer {@link
     * #cookies()} to the JDK's {@code CookieManager}, which drops or changes some cookies.
     */
    public Builder cookies(CookieHandler handler) {
      Require.present(handler, "cookie handler");
      cookies = time -> Cookies.in(handler);
      return this;
    }

    /** Makes each call that is not https fail before it is sent. */
    public Builder httpsOnly() {
      defaults = defaults.withHttpsOnly(true);
      return this;
    }

    /** Sets what happens at a redirect. The default is {@link Redirects#FOLLOW}. */
    public Builder redirects(Redirects redirects) {
      this.redirects = Require.present(redirects, "redirect policy");
      return this;
    }

    /**
     * Limits a body that is held in memory, counted after decompression. The default is 64 MiB.
     *
     * @throws IllegalArgumentException if it is less than 1
     */
    public Builder maxBodySize(int bytes) {
      maxBodySize = Require.positive(bytes, "size");
      return this;
    }

    /** Sets the codec for bodies other than text, bytes and streams. */
    public Builder codec(Codec codec) {
      this.codec = Require.present(codec, "codec");
      return this;
    }

    /**
     * Sets the transport, which is closed with the resource. The default is {@link JdkTransport}.
     */
    public Builder transport(Transport transport) {
      this.transport = Require.present(transport, "transport");
      return this;
    }

    /**
     * Registers a transport that {@linkplain Rule#transport rules} can name. It is closed with the
     * resource.
     *
     * @throws IllegalArgumentException if the name is blank
     */
    public Builder transport(String name, Transport transport) {
      namedTransports.put(
          Require.text(name, "transport's name"), Require.present(transport, "transport"));
      return this;
    }

    /** Adds an interceptor. A request passes through them in the order they were added. */
    public Builder use(Interceptor interceptor) {
      interceptors.add(Require.present(interceptor, "interceptor"));
      return this;
    }

    /**
     * Adds an interceptor ahead of the first so far that passes a test, or last if none does.
     *
     * <p>For integrations. An application has no need of it.
     */
    public Builder useAheadOf(Predicate<? super Interceptor> inner, Interceptor interceptor) {
      Require.present(inner, "test");
      int place = (int) interceptors.stream().takeWhile(each -> !inner.test(each)).count();
      interceptors.add(place, Require.present(interceptor, "interceptor"));
      return this;
    }

    /**
     * Publishes the resource's events on this bus, such as one with history, and not on its own.
     */
    public Builder bus(Bus bus) {
      this.bus = Require.present(bus, "bus");
      return this;
    }

    /**
     * Runs asynchronous calls on this executor, which is not shut down, and not on daemon threads.
     */
    public Builder executor(Executor executor) {
      this.executor = Require.present(executor, "executor");
      return this;
    }

    /** Sets the clock of tokens and interceptors. The timeout always goes by real time. */
    public Builder clock(Clock clock) {
      this.clock = Require.present(clock, "clock");
      return this;
    }

    /**
     * Makes a resource with these settings.
     *
     * @throws IllegalArgumentException if a rule names a transport that was not registered, or an
     *     interceptor refuses its place
     * @throws IllegalStateException if the default transport is needed, and the module {@code
     *     java.net.http} is missing
     */
    public Resource build() {
      List<Interceptor> chain = List.copyOf(interceptors);
      for (int i = 0; i < chain.size(); i++) {
        chain.get(i).checkPlace(chain.subList(i + 1, chain.size()));
      }
      PipelineSetup pipeline =
          new PipelineSetup(
              chain,
              transport != null ? transport : defaultTransport(),
              Map.copyOf(namedTransports),
              redirects,
              maxBodySize,
              idleTimeout,
              cookies.apply(clock));
      Set<String> transportNames = pipeline.namedTransports().keySet();
      defaults.rules().forEach(rule -> rule.check(transportNames));
      Redactor redactor = new Redactor(secretNames);
      ResourcePublisher news = new ResourcePublisher(bus);
      ResourceThreads threads = new ResourceThreads(clock, executor);
      CallRunner runner = new CallRunner(pipeline, new BodyCodec(codec), redactor, news, threads);
      TokenSetup tokens = new TokenSetup(threads, news, tokenNotice);
      Credentials own = credentials.apply(tokens);
      if (own != null) {
        own.start();
      }
      ResourceSettings.Shared shared =
          new ResourceSettings.Shared(tokens, transportNames, redactor);
      return new Resource(
          runner,
          news.emitter(),
          new ResourceSettings(shared, defaults.withCredentials(own)),
          false);
    }

    private static Transport defaultTransport() {
      try {
        return JdkTransport.create();
      } catch (NoClassDefFoundError e) {
        throw new IllegalStateException(
            "The default transport needs the JDK's HTTP client. Add 'requires java.net.http;' to your module.",
            e);
      }
    }
  }
}
