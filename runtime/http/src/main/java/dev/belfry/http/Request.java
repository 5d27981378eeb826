package dev.belfry.http;

import dev.belfry.http.access.Urls;
import dev.belfry.http.syntax.HeaderLines;
import dev.belfry.http.syntax.HeaderSyntax;
import dev.belfry.http.syntax.Secrets;
import dev.belfry.support.Require;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A request, as interceptors and transports see it. Immutable: each {@code with} method returns a
 * changed copy.
 */
public final class Request {
  private final String method;
  private final Url url;
  private final Headers headers;
  private final Content body;
  private final CallOptions options;

  /** The one origin that the resource's credentials, headers and query may go to, if any. */
  final @Nullable Url home;

  Request(
      String method,
      Url url,
      Headers headers,
      Content body,
      CallOptions options,
      @Nullable Url home) {
    this.method = method;
    this.url = url;
    this.headers = headers;
    this.body = body;
    this.options = options;
    this.home = home;
  }

  /** Returns the method, such as {@code GET}. */
  public String method() {
    return method;
  }

  /** Returns the absolute URL. */
  public Url url() {
    return url;
  }

  /** Returns the headers. */
  public Headers headers() {
    return headers;
  }

  /** Returns the body, which is {@linkplain Content#empty empty} if there is none. */
  public Content body() {
    return body;
  }

  /** Returns the options of the call. */
  public CallOptions options() {
    return options;
  }

  /**
   * Returns the path that the call was declared with, such as {@code /repos/{owner}/issues}, with
   * no host or query. A call by hand has one only if its path has a variable, since any other may
   * be built from values. A client from a processor that is older than this method has none.
   */
  public Optional<String> template() {
    return Optional.ofNullable(options.template());
  }

  /**
   * Returns the method of a generated client that has made the call, such as {@code Issues.list}.
   */
  public Optional<String> operation() {
    return Optional.ofNullable(options.operation());
  }

  /** Tells whether the request goes to the resource's own origin, where its credentials may go. */
  public boolean isForOwnOrigin() {
    return home != null && home.isSameOrigin(url);
  }

  /**
   * Changes the method.
   *
   * @throws IllegalArgumentException if it is malformed, or is {@code CONNECT}
   */
  public Request withMethod(String method) {
    return new Request(HeaderSyntax.method(method), url, headers, body, options, home);
  }

  /**
   * Changes the URL. If the new one has another origin than the resource's, only standard headers
   * such as {@code Accept} are kept, since any other might be a credential. The resource's default
   * query is left out too.
   *
   * @throws IllegalArgumentException if it is not an http or https URL with a host, or has
   *     credentials in it
   */
  public Request withUrl(Url url) {
    boolean leaves = isForOwnOrigin() && !Urls.checkSendable(url).isSameOrigin(this.url);
    return new Request(
        method,
        Urls.checkSendable(url),
        leaves
            ? Headers.received(HeaderLines.keeping(headers.lines(), Secrets::goesToAnyOrigin))
            : headers,
        body,
        options,
        home);
  }

  /**
   * Sets a header, in place of any of the same name.
   *
   * @throws IllegalArgumentException if the name or the value cannot be sent, or the header is one
   *     that the transport sets
   */
  public Request withHeader(String name, String value) {
    return withHeaders(headers.with(name, value));
  }

  /** Replaces all the headers. */
  public Request withHeaders(Headers headers) {
    return new Request(method, url, Require.present(headers, "headers"), body, options, home);
  }

  /** Replaces the body, and with it the {@code Content-Type}. */
  public Request withBody(Content body) {
    Headers typed =
        Require.present(body, "body")
            .mediaType()
            .map(type -> headers.with("Content-Type", type))
            .orElse(headers.without("Content-Type"));
    return new Request(method, url, typed, body, options, home);
  }

  /** Replaces the options, which the interceptors after this one see. */
  public Request withOptions(CallOptions options) {
    return new Request(
        method,
        url,
        headers,
        body,
        Require.present(options, "options")
            .declaredAs(this.options.template(), this.options.operation()),
        home);
  }

  /** Returns the method and the URL without its query, which may hold secrets. */
  @Override
  public String toString() {
    return method + " " + Urls.shown(url);
  }
}
