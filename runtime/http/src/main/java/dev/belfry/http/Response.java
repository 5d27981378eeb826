package dev.belfry.http;

import dev.belfry.http.access.Urls;
import dev.belfry.http.syntax.HeaderLines;
import dev.belfry.http.syntax.Links;
import dev.belfry.support.Require;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A response of any status. Immutable: each {@code with} method returns a changed copy.
 * Interceptors and transports deal in {@code Response<Content>}.
 *
 * <pre>{@code
 * Response<User> response = api.get("/users/7").send(User.class);
 * User user = response.isSuccessful() ? response.body() : null;
 * }</pre>
 *
 * @param <T> the type that the body was read as
 */
public final class Response<T> {
  private final Request request;
  private final int status;
  private final Headers headers;
  private final Content content;
  private final @Nullable T body;
  private final int attempts;
  private final boolean fromCache;

  private Response(
      Request request,
      int status,
      Headers headers,
      Content content,
      @Nullable T body,
      int attempts,
      boolean fromCache) {
    this.request = request;
    this.status = status;
    this.headers = headers;
    this.content = content;
    this.body = body;
    this.attempts = attempts;
    this.fromCache = fromCache;
  }

  /** Makes the response to a request. The body takes its media type from the headers. */
  public static Response<Content> of(Request request, int status, Headers headers, Content body) {
    return new Response<>(request, status, headers, body, body, 1, false)
        .withEncoded(Require.present(headers, "headers"), body);
  }

  /** Returns the URL that answered, which differs from the one asked for after a redirect. */
  public Url url() {
    return request.url();
  }

  /** Returns the request as it was last sent, with all that rules and interceptors did to it. */
  public Request request() {
    return request;
  }

  /** Returns the status code. */
  public int status() {
    return status;
  }

  /** Tells whether the status is 2xx. */
  public boolean isSuccessful() {
    return status / 100 == 2;
  }

  /** Returns the headers. */
  public Headers headers() {
    return headers;
  }

  /**
   * Returns where the {@code Link} header says that a relation such as {@code next} leads, resolved
   * against {@link #url}. Returns empty if it names no such link.
   *
   * @throws HttpException if that link is not a URL
   * @throws IllegalArgumentException if the relation is blank
   */
  public Optional<Url> link(String relation) {
    Require.text(relation, "relation");
    for (String header : headers.allValues("Link")) {
      String reference = Links.find(header, relation);
      if (reference != null) {
        try {
          return Optional.of(url().resolve(reference));
        } catch (IllegalArgumentException e) {
          throw new HttpException(
              request + " was answered with a link '" + relation + "' that is not a URL.", e);
        }
      }
    }
    return Optional.empty();
  }

  /**
   * Returns the body, or null if it needed the codec and was empty or came with a status that is
   * not 2xx. {@link #content} has the bytes in that case. A {@code String}, {@code byte[]} or
   * {@code InputStream} is returned whatever the status.
   */
  public @Nullable T body() {
    return body;
  }

  /** Returns the body as it arrived, after decompression. */
  public Content content() {
    return content;
  }

  /** Returns how many attempts the response took: 1, unless it was retried. */
  public int attempts() {
    return attempts;
  }

  /** Tells whether the body came from a cache. */
  public boolean fromCache() {
    return fromCache;
  }

  /** Replaces the headers and the body. */
  public Response<Content> with(Headers headers, Content body) {
    // An interceptor that undoes a coding gives other bytes, or takes the header off.
    boolean encoded = Require.present(headers, "headers").has("Content-Encoding");
    return with(headers, body, encoded ? Require.present(body, "body").bytes.coding() : null);
  }

  /** Replaces the headers and the body, which is still in the codings that they name. */
  Response<Content> withEncoded(Headers headers, Content body) {
    List<String> codings = HeaderLines.codings(headers.lines());
    return with(headers, body, codings.isEmpty() ? null : String.join(", ", codings));
  }

  private Response<Content> with(Headers headers, Content body, @Nullable String coding) {
    Content typed =
        new Content(
            Require.present(body, "body")
                .bytes
                .typed(headers.firstValue("Content-Type").orElse(null), coding));
    return new Response<>(request, status, headers, typed, typed, attempts, fromCache);
  }

  /** Makes this the response to a request, of which the wire had a changed form. */
  Response<T> answering(Request asked) {
    return new Response<>(asked, status, headers, content, body, attempts, fromCache);
  }

  /** Returns a copy that says how many attempts the response took. */
  public Response<T> withAttempts(int attempts) {
    return new Response<>(request, status, headers, content, body, attempts, fromCache);
  }

  /** Returns a copy that says that the body came from a cache. */
  public Response<T> asCached() {
    return new Response<>(request, status, headers, content, body, attempts, true);
  }

  <R> Response<R> readAs(@Nullable R value) {
    return new Response<>(request, status, headers, content, value, attempts, fromCache);
  }

  /** Returns the status and the URL without its query. */
  @Override
  public String toString() {
    return status + " from " + Urls.shown(url());
  }
}
