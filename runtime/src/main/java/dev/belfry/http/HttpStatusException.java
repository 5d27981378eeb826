package dev.belfry.http;

import dev.belfry.codec.DataType;
import org.jspecify.annotations.Nullable;

/** The status was not 2xx, and the method's return type had no way to say so. */
public final class HttpStatusException extends HttpException {
  private static final long serialVersionUID = 1L;

  private final int status;
  private final transient @Nullable Response<Content> response;
  private final transient @Nullable Decoder decoder;

  HttpStatusException(Response<Content> response, Decoder decoder) {
    super(decoder.describe(response));
    this.status = response.status();
    this.response = response;
    this.decoder = decoder;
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

  /** Returns the response's body as text. */
  public String body() {
    return content().text();
  }

  /** Decodes the response's body, such as {@code application/problem+json}; null if it is empty. */
  public <T> @Nullable T body(Class<T> type) {
    return response == null || decoder == null ? null : decoder.decode(response, DataType.of(type));
  }
}
