package dev.belfry.http;

import dev.belfry.checks.Require;
import dev.belfry.codec.Codec;
import dev.belfry.events.Bus;
import dev.belfry.events.Emitter;
import dev.belfry.http.syntax.PathTemplate;
import dev.belfry.http.syntax.WireText;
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
  private final Engine engine;
  private final ResourceSettings settings;
  private final boolean child;

  private Resource(Engine engine, ResourceSettings settings, boolean child) {
    this.engine = engine;
    this.settings = settings;
    this.child = child;
  }

  /** Starts on a resource. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns the settings that can change while the resource is in use. */
  public ResourceSettings settings() {
    return settings;
  }

  /** Returns the events of this resource, its parent and its children. */
  public Emitter<ResourceEvent> events() {
    return engine.events.emitter;
  }

  /**
   * Makes a resource under a path of this one. It shares the pipeline, and follows the settings.
   */
  public Resource child(String path) {
    String encoded = PathTemplate.parse(path).fill(Map.of());
    if (PathTemplate.isAbsolute(path) || path.contains("?")) {
      throw new IllegalArgumentException(
          "A child's path can have neither a host nor a query. Set those in its settings().");
    }
    return new Resource(engine, new ResourceSettings(settings, encoded), true);
  }

  /**
   * Starts a call with any method.
   *
   * @param path a path under the base URL or an absolute URL, with {@code :name} or {@code {name}}
   *     for each variable that {@link Call#params} fills
   */
  public Call call(String method, String path) {
    return new Call(engine, settings, method, PathTemplate.parse(path), null);
  }

  /** Starts a call to a URL, or to a reference whose path goes under the base URL. */
  public Call call(String method, Url url) {
    return new Call(engine, settings, method, null, Require.present(url, "URL"));
  }

  /** Starts a GET. */
  public Call get(String path) {
    return call("GET", path);
  }

  /** Starts a POST. */
  public Call post(String path) {
    return call("POST", path);
  }

  /** Starts a PUT. */
  public Call put(String path) {
    return call("PUT", path);
  }

  /** Starts a PATCH. */
  public Call patch(String path) {
    return call("PATCH", path);
  }

  /** Starts a DELETE. */
  public Call delete(String path) {
    return call("DELETE", path);
  }

  /** Starts a HEAD. */
  public Call head(String path) {
    return call("HEAD", path);
  }

  /** Starts an OPTIONS. */
  public Call options(String path) {
    return call("OPTIONS", path);
  }

  /** Starts a TRACE. */
  public Call trace(String path) {
    return call("TRACE", path);
  }

  /** Gets a path and decodes its body with the codec. No status is an exception. */
  public <T> Response<T> json(String path, Class<T> type) {
    return get(path).send(type);
  }

  /**
   * Aborts the calls under way, closes the transport and ends the resource's threads and timers.
   * Closing a child only ends the timers of a token that was set on it.
   */
  @Override
  public void close() {
    settings.stopCredentials();
    if (!child) {
      engine.close();
    }
  }

  @Override
  public String toString() {
    return "Resource at " + settings.current();
  }

  /** The settings of a resource. */
  public static final class Builder {
    private Defaults defaults = Defaults.INITIAL;
    private Function<Engine, @Nullable Credentials> credentials = engine -> null;
    final Map<String, Transport> namedTransports = new HashMap<>();
    Duration tokenNotice = Duration.ofSeconds(10);
    final List<Interceptor> interceptors = new ArrayList<>();
    final Set<String> secretNames = new HashSet<>();
    @Nullable Transport transport;
    @Nullable Codec codec;
    @Nullable Bus bus;
    @Nullable Executor executor;
    @Nullable Duration idleTimeout;
    @Nullable CookieHandler cookieHandler;
    private boolean timeoutIsSet;
    Redirects redirects = Redirects.FOLLOW;
    int maxBodySize = 64 << 20;
    Clock clock = Clock.systemUTC();

    private Builder() {}

    /** Sets the URL that paths go under. Its own path is kept, with or without a last slash. */
    public Builder baseUrl(String url) {
      defaults = defaults.withBaseUrl(Url.parse(url));
      return this;
    }

    /** Sets a header for each call that does not set it itself. */
    public Builder header(String name, String value) {
      defaults = defaults.withHeaders(defaults.headers().with(name, value));
      return this;
    }

    /** Sets a query parameter for each call that does not set it itself. */
    public Builder query(String name, Object value) {
      defaults =
          defaults.withQuery(name, WireText.all(Require.present(value, "parameter's value")));
      return this;
    }

    /** Uses basic authentication. */
    public Builder basicAuth(String user, String password) {
      Credentials basic = Credentials.basic(user, password);
      credentials = engine -> basic;
      return this;
    }

    /** Uses a bearer token. */
    public Builder token(String token) {
      return token(Token.of(token));
    }

    /** Uses a token until it expires. */
    public Builder token(Token token) {
      Require.present(token, "token");
      credentials = engine -> new FixedToken(engine, token);
      return this;
    }

    /**
     * Fetches a token on first use, ahead of its expiry and after a 401, once for all the calls
     * that need it. The source runs on a thread of its own. Calls that it makes there through this
     * resource go without a token.
     */
    public Builder tokenSource(Supplier<Token> source) {
      Require.present(source, "token source");
      credentials = engine -> new RenewedToken(engine, source);
      return this;
    }

    /**
     * Sets how long before its expiry a token is announced and renewed. The default is 10 seconds.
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
                  .toList());
      return this;
    }

    /**
     * Names headers and query parameters whose values are kept out of events and messages. Those
     * with a word such as {@code auth}, {@code key} or {@code token} in their name always are.
     */
    public Builder secrets(String... names) {
      Stream.of(names)
          .forEach(name -> secretNames.add(Require.text(name, "name").toLowerCase(Locale.ROOT)));
      return this;
    }

    /** Sets the {@code User-Agent}. */
    public Builder userAgent(String userAgent) {
      defaults = defaults.withUserAgent(userAgent);
      return this;
    }

    /**
     * Limits the time of a whole call, with its retries and its body. The default is 30 seconds.
     */
    public Builder timeout(Duration limit) {
      defaults = defaults.withTimeout(limit);
      timeoutIsSet = true;
      return this;
    }

    /**
     * Limits how long a call may wait for the network with no byte sent or received. So that a long
     * download can run, this also lifts the default {@link #timeout}, though not one that you set.
     */
    public Builder idleTimeout(Duration limit) {
      idleTimeout = Require.positive(limit, "idle timeout");
      defaults = timeoutIsSet ? defaults : defaults.withTimeout(ChronoUnit.FOREVER.getDuration());
      return this;
    }

    /**
     * Keeps cookies in a handler, such as {@code new CookieManager()}, which is asked at each
     * redirect too. A cookie with no {@code Domain} goes back only to the origin that set it.
     */
    public Builder cookies(CookieHandler handler) {
      cookieHandler = Require.present(handler, "cookie handler");
      return this;
    }

    /** Refuses any request that is not https. */
    public Builder httpsOnly() {
      defaults = defaults.withHttpsOnly(true);
      return this;
    }

    /** Sets what happens at a redirect. The default is {@link Redirects#FOLLOW}. */
    public Builder redirects(Redirects redirects) {
      this.redirects = Require.present(redirects, "redirect policy");
      return this;
    }

    /** Limits a body that is held in memory, counted after decompression. The default is 64 MiB. */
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
     */
    public Builder transport(String name, Transport transport) {
      namedTransports.put(
          Require.text(name, "transport's name"), Require.present(transport, "transport"));
      return this;
    }

    /** Adds an interceptor, inside those that were added before it. */
    public Builder use(Interceptor interceptor) {
      interceptors.add(Require.present(interceptor, "interceptor"));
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

    /** Makes a resource with these settings. */
    public Resource build() {
      Engine engine = new Engine(this);
      defaults.rules().forEach(rule -> rule.check(engine));
      Credentials own = credentials.apply(engine);
      if (own != null) {
        own.start();
      }
      return new Resource(
          engine, new ResourceSettings(engine, defaults.withCredentials(own)), false);
    }
  }
}
