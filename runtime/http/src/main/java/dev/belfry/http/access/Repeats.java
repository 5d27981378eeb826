package dev.belfry.http.access;

import dev.belfry.http.Request;
import java.util.Set;

/** Which requests may be sent twice. */
public final class Repeats {
  private static final Set<String> IDEMPOTENT =
      Set.of("GET", "HEAD", "PUT", "DELETE", "OPTIONS", "TRACE");

  private static final Set<Integer> PASSING = Set.of(408, 429, 502, 503, 504);

  private Repeats() {}

  /** Tells whether a status says that the same request may succeed later. */
  public static boolean isPassing(int status) {
    return PASSING.contains(status);
  }

  /** Tells whether a request can be sent again, and does no harm if it arrives twice. */
  public static boolean areSafe(Request request) {
    boolean harmless =
        IDEMPOTENT.contains(request.method())
            || request.options().isIdempotent()
            || request.headers().has("Idempotency-Key");
    return harmless && request.body().isRepeatable();
  }
}
