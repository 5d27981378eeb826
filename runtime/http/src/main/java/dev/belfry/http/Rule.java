package dev.belfry.http;

import dev.belfry.http.access.Urls;
import dev.belfry.http.settings.Routing;
import dev.belfry.http.syntax.HeaderSyntax;
import dev.belfry.http.syntax.PathTemplate;
import dev.belfry.support.Require;
import dev.belfry.support.Wording;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites the requests that it matches, before any interceptor sees them. Immutable: each method
 * returns a changed copy.
 *
 * <pre>{@code
 * Resource.builder()
 *     .rule(Rule.forBase("billing").origin("https://billing.example.com/v2"))
 *     .rule(Rule.forAll().whenMethod("POST").whenPath("/reports").timeout(Duration.ofMinutes(2)))
 * }</pre>
 *
 * <p>The resource's credentials go to the origin that the rules resolve. A request for an absolute
 * URL elsewhere never has them, and is matched only by a rule that names its host.
 */
public final class Rule {
  private static final Rule ALL = new Rule("any request", false, List.of(), List.of(), null);

  private final String description;
  private final boolean namesHost;
  private final List<Predicate<Routing>> conditions;
  private final List<Consumer<Routing>> effects;
  private final @Nullable String transport;

  private Rule(
      String description,
      boolean namesHost,
      List<Predicate<Routing>> conditions,
      List<Consumer<Routing>> effects,
      @Nullable String transport) {
    this.description = description;
    this.namesHost = namesHost;
    this.conditions = conditions;
    this.effects = effects;
    this.transport = transport;
  }

  /** Returns a rule that matches every request of the resource, and as yet does nothing. */
  public static Rule forAll() {
    return ALL;
  }

  /**
   * Returns a rule that matches the requests to a logical base, and as yet does nothing.
   *
   * @throws IllegalArgumentException if the name is blank
   */
  public static Rule forBase(String name) {
    Require.text(name, "base's name");
    return ALL.when("base " + name, false, routing -> name.equals(routing.base()));
  }

  /**
   * Matches only one method.
   *
   * @throws IllegalArgumentException if it is malformed
   */
  public Rule whenMethod(String method) {
    HeaderSyntax.method(method);
    return when("method " + method, false, routing -> method.equalsIgnoreCase(routing.method()));
  }

  /**
   * Matches only one host, or with {@code *.example.com} those below one. Both the host that was
   * asked for and the one that earlier rules have set count.
   *
   * @throws IllegalArgumentException if it is blank
   */
  public Rule whenHost(String host) {
    String wanted = Require.text(host, "host").toLowerCase(Locale.ROOT);
    Predicate<String> matches =
        name -> wanted.startsWith("*.") ? name.endsWith(wanted.substring(1)) : name.equals(wanted);
    return when(
        "host " + host,
        true,
        routing -> matches.test(routing.asked().host()) || matches.test(routing.origin().host()));
  }

  /**
   * Matches only a path and those below it. The base URL's path is part of a request's.
   *
   * @throws IllegalArgumentException if it is malformed, or has a variable
   */
  public Rule whenPath(String path) {
    String folder = PathTemplate.join(PathTemplate.parse(path).fill(Map.of()), "/");
    return when(
        "path " + path, false, routing -> (routing.asked().path() + "/").startsWith(folder));
  }

  /**
   * Sets the scheme, host and port. A path in {@code url} goes before the request's own.
   *
   * @throws IllegalArgumentException if it is not an http or https URL with a host, or has
   *     credentials or a query
   */
  public Rule origin(String url) {
    Url origin = Urls.checkSendable(Url.parse(url));
    if (!origin.query().isEmpty()) {
      throw new IllegalArgumentException(
          "An origin cannot have a query. Give that to the resource.");
    }
    return then("origin " + origin, routing -> routing.setOrigin(origin));
  }

  /**
   * Sets the scheme.
   *
   * @throws IllegalArgumentException if it is neither http nor https
   */
  public Rule scheme(String scheme) {
    return move("scheme " + scheme, origin -> origin.withScheme(scheme));
  }

  /**
   * Sets the host.
   *
   * @throws IllegalArgumentException if it is not a host name or an IP address
   */
  public Rule host(String host) {
    return move("host " + host, origin -> origin.withHost(host));
  }

  /**
   * Sets the port.
   *
   * @throws IllegalArgumentException if it is not from 0 to 65535
   */
  public Rule port(int port) {
    return move("port " + port, origin -> origin.withPort(port));
  }

  private Rule move(String effect, UnaryOperator<Url> change) {
    Urls.checkSendable(change.apply(Url.parse("https://localhost")));
    return then(effect, routing -> routing.setOrigin(change.apply(routing.origin())));
  }

  /**
   * Sets a header. It wins over the resource's, and the call's own wins over it.
   *
   * @throws IllegalArgumentException if the name or the value cannot be sent, or the header is one
   *     that the transport sets
   */
  public Rule header(String name, String value) {
    HeaderSyntax.value(HeaderSyntax.name(name), value);
    return then("header " + name, routing -> routing.setHeader(name, value));
  }

  /**
   * Sets the time limit. It wins over the resource's, and the call's own wins over it.
   *
   * @throws IllegalArgumentException if the limit is zero or negative
   */
  public Rule timeout(Duration limit) {
    Duration checked = Require.positive(limit, "timeout");
    return then("timeout " + checked, routing -> routing.setTimeout(checked));
  }

  /**
   * Sends through a transport that was registered under a name.
   *
   * @throws IllegalArgumentException if the name is blank
   */
  public Rule transport(String name) {
    Rule rule =
        then(
            "transport " + Require.text(name, "transport's name"),
            routing -> routing.setTransport(name));
    return new Rule(rule.description, namesHost, conditions, rule.effects, name);
  }

  private Rule when(String condition, boolean host, Predicate<Routing> test) {
    return new Rule(
        description + " with " + condition,
        namesHost || host,
        Stream.concat(conditions.stream(), Stream.of(test)).toList(),
        effects,
        transport);
  }

  private Rule then(String effect, Consumer<Routing> change) {
    return new Rule(
        description + "; set " + effect,
        namesHost,
        conditions,
        Stream.concat(effects.stream(), Stream.of(change)).toList(),
        transport);
  }

  void check(Set<String> transports) {
    if (transport != null && !transports.contains(transport)) {
      throw new IllegalArgumentException(
          "No transport is called "
              + Wording.quote(transport)
              + "."
              + Wording.didYouMean(transport, transports)
              + " Register it with transport(name, transport).");
    }
  }

  Consumer<Routing> effect() {
    return routing -> {
      if ((routing.isOwn() || namesHost)
          && conditions.stream().allMatch(condition -> condition.test(routing))) {
        effects.forEach(effect -> effect.accept(routing));
      }
    };
  }

  /** Describes the rule, without the values of its headers. */
  @Override
  public String toString() {
    return description;
  }
}
