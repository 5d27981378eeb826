package dev.belfry.micrometer;

import io.micrometer.common.KeyValue;
import java.util.Objects;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/**
 * Stands for a failure in a span. It has the type and the trace, since a message may hold a secret.
 */
final class ObservedFailure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  ObservedFailure(Throwable failure) {
    super(failure.getClass().getName());
    setStackTrace(failure.getStackTrace());
  }

  ObservedFailure(int status) {
    super("The status is " + status + ".", null, false, false);
  }

  static Throwable unwrap(Throwable thrown) {
    return thrown instanceof CompletionException
        ? Objects.requireNonNullElse(thrown.getCause(), thrown)
        : thrown;
  }

  /** Returns the value of the tag {@code exception}. */
  static String tag(@Nullable Throwable failure) {
    if (failure == null) {
      return KeyValue.NONE_VALUE;
    }
    String simple = failure.getClass().getSimpleName();
    return simple.isEmpty() ? failure.getClass().getName() : simple;
  }
}
