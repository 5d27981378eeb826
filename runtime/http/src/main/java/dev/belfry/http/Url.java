package dev.belfry.http;

import dev.belfry.http.syntax.LocalHost;
import dev.belfry.http.syntax.Percent;
import dev.belfry.http.syntax.QueryString;
import dev.belfry.http.syntax.UrlParts;
import dev.belfry.support.Require;
import java.net.InetAddress;
import java.net.URI;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A URL, or a reference relative to one, as an immutable value.
 *
 * <pre>{@code
 * Url url = Url.parse("https://example.com/a/b?page=1").withQueryParameter("q", "x y");
 * url.toString();         // https://example.com/a/b?page=1&q=x%20y
 * url.resolve("../c");    // https://example.com/c
 * }</pre>
 *
 * <p>The path, query and fragment are given and returned encoded; a character that cannot stand in
 * them is encoded on the way in. A part that is absent is an empty string.
 */
public final class Url {
  /** A way in which {@link #print} departs from {@link #toString}. */
  public enum Print {
    /** Shows the port even if it is the default. */
    FORCE_PORT,
    /** Shows an empty path as {@code /}. */
    FORCE_PATH,
    /** Shows the password, which is otherwise hidden. */
    FORCE_PASSWORD,
    /** Leaves out the scheme and its {@code ://}. */
    NO_SCHEME,
    /** Leaves out the user and the password. */
    NO_USER,
    /** Leaves out the port. */
    NO_PORT,
    /** Leaves out the path. */
    NO_PATH,
    /** Leaves out the query. */
    NO_QUERY,
    /** Leaves out the fragment. */
    NO_FRAGMENT
  }

  private static final Map<String, Integer> IANA_PORTS =
      Map.of(
          "http", 80, "https", 443, "ssh", 22, "ldap", 389, "ldaps", 636, "ftp", 21, "ftps", 990,
          "sftp", 22);

  private final UrlParts parts;
  private final Map<String, Integer> defaultPorts;

  private Url(UrlParts parts, Map<String, Integer> defaultPorts) {
    this.parts = parts;
    this.defaultPorts = defaultPorts;
  }

  /**
   * Reads a URL or a relative reference, by RFC 3986.
   *
   * @throws IllegalArgumentException if its scheme, host or port is malformed
   */
  public static Url parse(String text) {
    return new Url(UrlParts.parse(Require.present(text, "URL")), IANA_PORTS);
  }

  private Url with(UrlParts changed) {
    return new Url(changed, defaultPorts);
  }

  UrlParts parts() {
    return parts;
  }

  /** Returns the scheme, in lower case. */
  public String scheme() {
    return parts.scheme();
  }

  /** Returns the user's name, decoded. */
  public String user() {
    return Percent.decode(parts.user());
  }

  /** Returns the password, decoded. */
  public String password() {
    return Percent.decode(parts.password());
  }

  /** Returns the host, in lower case; an IPv6 address has its brackets. */
  public String host() {
    return Objects.requireNonNullElse(parts.host(), "");
  }

  /** Returns the port: the one given, else the scheme's default, else -1. */
  public int port() {
    return parts.port() >= 0 ? parts.port() : defaultPort();
  }

  /** Returns the scheme's default port, or -1 if it has none. */
  public int defaultPort() {
    return defaultPorts.getOrDefault(scheme(), -1);
  }

  /** Returns the path. */
  public String path() {
    return parts.path();
  }

  /** Returns the query, without its {@code ?}. */
  public String query() {
    return Objects.requireNonNullElse(parts.query(), "");
  }

  /** Returns the query's decoded values by name, in order. A {@code +} is read as a space. */
  public Map<String, List<String>> queryParameters() {
    return QueryString.toMap(queryPairs());
  }

  private List<String> queryPairs() {
    return QueryString.pairs(parts.query());
  }

  /** Returns the fragment, without its {@code #}. */
  public String fragment() {
    return Objects.requireNonNullElse(parts.fragment(), "");
  }

  /**
   * Changes the scheme. A port that was given stays; a default one follows the scheme.
   *
   * @throws IllegalArgumentException if it is not a scheme
   */
  public Url withScheme(String scheme) {
    return with(parts.withScheme(Require.text(scheme, "scheme")));
  }

  /** Changes the user and the password, given as plain text. Two empty strings remove them. */
  public Url withUser(String user, String password) {
    return with(
        parts.withUser(
            Percent.encode(Require.present(user, "user")),
            Percent.encode(Require.present(password, "password"))));
  }

  /**
   * Changes the host.
   *
   * @throws IllegalArgumentException if it is not a host name or an IP address
   */
  public Url withHost(String host) {
    return with(parts.withHost(Require.text(host, "host")));
  }

  /**
   * Changes the port.
   *
   * @throws IllegalArgumentException if it is not from 0 to 65535
   */
  public Url withPort(int port) {
    return with(parts.withPort(UrlParts.checkPort(port)));
  }

  /** Goes back to the scheme's default port. */
  public Url resetPort() {
    return with(parts.withPort(-1));
  }

  /**
   * Sets the default port of a scheme, for this URL and those made from it.
   *
   * @throws IllegalArgumentException if the scheme is blank, or the port is not from 0 to 65535
   */
  public Url withDefaultPort(String scheme, int port) {
    Map<String, Integer> ports = new HashMap<>(defaultPorts);
    ports.put(Require.text(scheme, "scheme").toLowerCase(Locale.ROOT), UrlParts.checkPort(port));
    return new Url(parts, Map.copyOf(ports));
  }

  /** Changes the path. */
  public Url withPath(String path) {
    return with(
        parts.withTarget(Percent.mend(Require.present(path, "path"), Percent.PATH), parts.query()));
  }

  /** Changes the whole query. An empty string removes it. */
  public Url withQuery(String query) {
    String text = Require.present(query, "query").startsWith("?") ? query.substring(1) : query;
    return with(
        parts.withTarget(path(), text.isEmpty() ? null : Percent.mend(text, Percent.QUERY)));
  }

  /**
   * Sets a query parameter to these plain-text values. With none, it is removed.
   *
   * @throws IllegalArgumentException if the name is blank
   */
  public Url withQueryParameter(String name, String... values) {
    return withTarget(path(), QueryString.with(queryPairs(), name, Arrays.asList(values)));
  }

  /**
   * Adds a value to the end of the query.
   *
   * @throws IllegalArgumentException if the name is blank
   */
  public Url plusQueryParameter(String name, String value) {
    return withTarget(
        path(),
        Stream.concat(queryPairs().stream(), Stream.of(QueryString.pair(name, value))).toList());
  }

  /** Sets a path and query pairs that are known to be encoded. */
  Url withTarget(String path, List<String> pairs) {
    return with(parts.withTarget(path, QueryString.join(pairs)));
  }

  /** Changes the fragment. An empty string removes it. */
  public Url withFragment(String fragment) {
    return with(
        parts.withFragment(
            Require.present(fragment, "fragment").isEmpty()
                ? null
                : Percent.mend(fragment, Percent.QUERY)));
  }

  /**
   * Resolves a reference against this URL, by section 5.2 of RFC 3986.
   *
   * @throws IllegalArgumentException if its scheme, host or port is malformed
   */
  public Url resolve(String reference) {
    return with(parts.resolve(parse(reference).parts));
  }

  /** Tells whether the scheme, host and port are all the same. */
  public boolean isSameOrigin(Url other) {
    return scheme().equals(other.scheme())
        && host().equals(other.host())
        && port() == other.port()
        && !host().isEmpty();
  }

  /** Tells whether the host is the same, and the ports are too or are both their defaults. */
  public boolean isSameOriginIgnoringScheme(Url other) {
    return host().equals(other.host())
        && !host().isEmpty()
        && (port() == other.port()
            || (port() == defaultPort() && other.port() == other.defaultPort()));
  }

  /**
   * Tells whether the host is a loopback one, or this machine's name or address. The host is not
   * looked up, but finding this machine's own name may block.
   *
   * @throws java.io.UncheckedIOException if the network interfaces cannot be listed
   */
  public boolean isLocal() {
    return LocalHost.is(host());
  }

  /** Returns this machine's name. It may block while the system looks that up. */
  public static String localHostName() {
    return LocalHost.name();
  }

  /**
   * Returns the addresses of this machine's network interfaces.
   *
   * @throws java.io.UncheckedIOException if they cannot be listed
   */
  public static List<InetAddress> localAddresses() {
    return LocalHost.addresses();
  }

  /**
   * Fills the placeholders of a template such as {@code "{{host}}:{{port}}"}. They are {@code
   * scheme} (or {@code protocol}), {@code user}, {@code password}, {@code host}, {@code port},
   * {@code path}, {@code query} and {@code fragment}.
   *
   * @throws IllegalArgumentException if the template has another placeholder
   */
  public String format(String template) {
    return UrlPrinter.format(this, Require.present(template, "template"));
  }

  /** Prints the URL with some parts forced or left out. */
  public String print(Print... options) {
    return UrlPrinter.print(this, List.of(options));
  }

  /**
   * Returns the URL as a {@code URI}, password included.
   *
   * @throws IllegalArgumentException if {@code URI} does not accept it
   */
  public URI toUri() {
    return URI.create(print(Print.FORCE_PASSWORD));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Url that
        && parts.withPort(port()).equals(that.parts.withPort(that.port()));
  }

  @Override
  public int hashCode() {
    return parts.withPort(port()).hashCode();
  }

  /** Prints the URL, with no default port and with any password hidden. */
  @Override
  public String toString() {
    return print();
  }
}
