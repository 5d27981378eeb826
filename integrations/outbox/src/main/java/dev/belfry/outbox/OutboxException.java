package dev.belfry.outbox;

import org.jspecify.annotations.Nullable;

/**
 * An event could not be stored or delivered, or the tables of an outbox or an inbox could not be
 * used.
 */
public final class OutboxException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  OutboxException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
