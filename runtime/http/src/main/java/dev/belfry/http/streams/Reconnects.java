package dev.belfry.http.streams;

import dev.belfry.http.BodyException;
import dev.belfry.http.CallTimeoutException;
import dev.belfry.http.ConnectionException;
import dev.belfry.http.HttpException;
import dev.belfry.http.HttpStatusException;
import dev.belfry.http.access.Repeats;
import dev.belfry.http.syntax.HttpDates;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Which failures a stream reconnects after, and how long it pauses first. */
final class Reconnects {
  static final Duration FIRST_PAUSE = Duration.ofSeconds(1);
  private static final Duration LONGEST_PAUSE = Duration.ofSeconds(30);
  private static final Duration LEAST_AFTER_NOTHING = Duration.ofMillis(20);

  private Reconnects() {}

  /** Looks at the causes too, since an outage also shows as a token that could not be fetched. */
  static boolean isPassing(HttpException failure) {
    Throwable cause = failure;
    for (int depth = 0; cause != null && depth < 5; depth++, cause = cause.getCause()) {
      if (cause instanceof HttpStatusException refusal) {
        return Repeats.isPassing(refusal.status());
      } else if (cause instanceof BodyException) {
        return false;
      } else if (cause instanceof ConnectionException
          || cause instanceof CallTimeoutException
          || cause instanceof IOException
          || cause instanceof TimeoutException) {
        return true;
      }
    }
    return false;
  }

  /**
   * Returns the pause that the stream has asked for, doubled for each attempt since the last event,
   * or what a refusal asks for if that is longer. It varies by a fifth, so that streams which lose
   * their server together do not all come back at once.
   */
  static Duration pause(Duration asked, int fruitless, @Nullable HttpException last, Instant now) {
    Duration doubled =
        fruitless == 0
            ? Duration.ZERO
            : Collections.max(List.of(asked, LEAST_AFTER_NOTHING))
                .multipliedBy(1L << Math.min(fruitless, 16));
    Duration demanded =
        last instanceof HttpStatusException refusal
            ? refusal
                .headers()
                .firstValue("Retry-After")
                .flatMap(text -> HttpDates.retryAfter(text, now))
                .orElse(Duration.ZERO)
            : Duration.ZERO;
    Duration own =
        Collections.max(List.of(asked, Collections.min(List.of(doubled, LONGEST_PAUSE))));
    return Collections.max(List.of(varied(own, 0.8), varied(demanded, 1)));
  }

  private static Duration varied(Duration time, double least) {
    return Duration.ofMillis(
        Math.round(time.toMillis() * ThreadLocalRandom.current().nextDouble(least, 1.2)));
  }
}
