package dev.belfry.http;

import org.jspecify.annotations.Nullable;

/** A call that failed. Its message names the request, but neither its query nor its headers. */
public class HttpException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Makes an exception, with no cause. */
  public HttpException(String message) {
    super(message);
  }

  /** Makes an exception. */
  public HttpException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
