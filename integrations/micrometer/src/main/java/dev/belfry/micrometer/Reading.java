package dev.belfry.micrometer;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A figure from a server, which is asked at most once a second. While it fails, the meters are NaN.
 */
final class Reading<T> {
  private final Supplier<T> source;
  private long freshUntil = System.nanoTime();
  private @Nullable T last;
  private boolean failing;

  Reading(Supplier<T> source) {
    this.source = source;
  }

  synchronized double of(ToDoubleFunction<T> figure) {
    if (System.nanoTime() - freshUntil >= 0) {
      try {
        last = source.get();
        failing = false;
      } catch (RuntimeException e) {
        if (!failing) {
          System.getLogger("dev.belfry.micrometer")
              .log(System.Logger.Level.WARNING, "A meter cannot be read.", e);
        }
        last = null;
        failing = true;
      }
      freshUntil = System.nanoTime() + SECONDS.toNanos(1);
    }
    return last == null ? Double.NaN : figure.applyAsDouble(last);
  }
}
