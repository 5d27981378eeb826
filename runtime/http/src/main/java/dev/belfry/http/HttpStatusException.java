package dev.belfry.http;

import dev.belfry.codec.DataType;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Thrown when the status is not 2xx, by a method that returns the body alone. To get the response
 * whatever its status, return a {@link Response}.
 *
 * <pre>{@code
 * try {
 *   issues.create(issue);
 * } catch (HttpStatusException e) {
 *   Problem problem = e.body(Problem.class);
 * }
 * }</pre>
 */
public final class HttpStatusException extends HttpException {
  private static final long serialVersionUID = 1L;

  private final int status;
  private final transient @Nullable Response<Content> response;
  private final transient @Nullable Function<DataType<?>, @Nullable Object> decode;

  HttpStatusException(
      String message, Response<Content> response, Function<DataType<?>, @Nullable Object> decode) {
    super(message);
    this.status = response.status();
    this.response = response;
    this.decode = decode;
  }

  /** Returns the status code. */
  public int status() {
    return status;
  }

  /** Returns the response's headers. */
  public Headers headers() {
    return response == null ? Headers.none() : response.headers();
  }

  /** Returns the response's body. It can be read any number of times. */
  public Content content() {
    return response == null ? Content.empty() : response.content();
  }

  /**
   * Returns the response's body as text.
   *
   * @throws BodyException if it is in a content coding that was not undone
   */
  public String body() {
    return content().text();
  }

  /**
   * Decodes the response's body, such as {@code application/problem+json}. Returns null if the body
   * is empty and the type needs the codec, or if this exception has been serialized.
   *
   * @throws BodyException if it cannot be read as that type
   */
  public <T> @Nullable T body(Class<T> type) {
    @SuppressWarnings("unchecked") // It was decoded as that type, which may be a primitive one.
    T body = decode == null ? null : (T) decode.apply(DataType.of(type));
    return body;
  }
}
