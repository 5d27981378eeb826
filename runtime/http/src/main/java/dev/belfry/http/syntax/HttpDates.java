package dev.belfry.http.syntax;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Locale;
import java.util.Optional;

/** Reads the times and durations in headers. */
public final class HttpDates {
  private static final DateTimeFormatter RFC_850 =
      DateTimeFormatter.ofPattern("dd-MMM-yy HH:mm:ss 'GMT'", Locale.US).withZone(ZoneOffset.UTC);
  private static final DateTimeFormatter ASCTIME =
      DateTimeFormatter.ofPattern("EEE MMM ppd HH:mm:ss yyyy", Locale.US).withZone(ZoneOffset.UTC);

  private HttpDates() {}

  /** Reads a date in any of HTTP's three forms. */
  public static Optional<Instant> date(String text) {
    int comma = text.indexOf(", ");
    DateTimeFormatter form =
        comma < 0 ? ASCTIME : comma == 3 ? DateTimeFormatter.RFC_1123_DATE_TIME : RFC_850;
    try {
      return Optional.of(form.parse(comma < 0 ? text : text.substring(comma + 2), Instant::from));
    } catch (DateTimeParseException malformed) {
      return Optional.empty();
    }
  }

  /** Reads a number of seconds. One that is too large stands for 68 years, as RFC 9111 says. */
  public static Optional<Duration> seconds(String text) {
    return text.matches("[0-9]+")
        ? Optional.of(Duration.ofSeconds(text.length() > 9 ? 1L << 31 : Long.parseLong(text)))
        : Optional.empty();
  }

  /** Reads {@code Retry-After}, in either of its forms, as the time that is left to wait. */
  public static Optional<Duration> retryAfter(String text, Instant now) {
    return seconds(text)
        .or(
            () ->
                date(text)
                    .map(time -> Duration.between(now, time))
                    .filter(wait -> !wait.isNegative()));
  }
}
