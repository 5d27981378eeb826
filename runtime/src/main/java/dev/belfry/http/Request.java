package dev.belfry.http;

import dev.belfry.checks.Require;
import dev.belfry.checks.Wording;
import dev.belfry.http.syntax.HeaderSyntax;
import dev.belfry.http.syntax.Secrets;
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

  /** Tells whether the request goes to the resource's own origin, where its credentials may go. */
  public boolean isForOwnOrigin() {
    return home != null && home.isSameOrigin(url);
  }

  /** Changes the method. */
  public Request withMethod(String method) {
    return new Request(checkMethod(method), url, headers, body, options, home);
  }

  /**
   * Changes the URL. If that leaves the resource's origin, so that any header might be a credential
   * for it, only standard ones such as {@code Accept} go along. The resource's query stays behind
   * too.
   */
  public Request withUrl(Url url) {
    boolean leaves = isForOwnOrigin() && !checkUrl(url).isSameOrigin(this.url);
    return new Request(
        method,
        checkUrl(url),
        leaves ? headers.keeping(Secrets::isHarmless) : headers,
        body,
        options,
        home);
  }

  /** Sets a header, in place of any of the same name. */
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

  /** Returns this request with the same bytes from another source, and so the same headers. */
  Request carrying(Content same) {
    return new Request(method, url, headers, same, options, home);
  }

  /** Replaces the options, for the interceptors further in. */
  public Request withOptions(CallOptions options) {
    return new Request(method, url, headers, body, Require.present(options, "options"), home);
  }

  static String checkMethod(String method) {
    if (!HeaderSyntax.isToken(Require.present(method, "method")) || method.equals("CONNECT")) {
      throw new IllegalArgumentException(
          Wording.quote(method) + " is not a method that can be sent.");
    }
    return method;
  }

  /** Returns a URL, unless a request cannot be sent to it. */
  static Url checkUrl(Url url) {
    if (!(Require.present(url, "URL").scheme().equals("http") || url.scheme().equals("https"))
        || url.host().isEmpty()) {
      throw new IllegalArgumentException(
          Wording.quote(shown(url)) + " must start with http:// or https:// and a host.");
    }
    if (!url.user().isEmpty() || !url.password().isEmpty()) {
      throw new IllegalArgumentException(
          Wording.quote(shown(url)) + " has credentials in it. Give them to basicAuth().");
    }
    return url;
  }

  /** Prints a URL without the parts that may hold secrets. */
  static String shown(Url url) {
    String text = url.print(Url.Print.NO_USER, Url.Print.NO_QUERY, Url.Print.NO_FRAGMENT);
    // With its scheme forgotten, a URL's user and password are read as its scheme and path.
    return url.host().isEmpty() ? text.replaceFirst(".*@", Secrets.HIDDEN + "@") : text;
  }

  /** Returns the method and the URL without its query, which may hold secrets. */
  @Override
  public String toString() {
    return method + " " + shown(url);
  }
}
