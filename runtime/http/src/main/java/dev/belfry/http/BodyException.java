package dev.belfry.http;

import org.jspecify.annotations.Nullable;

/**
 * A body could not be used: it is too large, or cannot be encoded, decoded, decrypted or verified.
 */
public final class BodyException extends HttpException {
  private static final long serialVersionUID = 1L;

  /** Makes an exception. */
  public BodyException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
