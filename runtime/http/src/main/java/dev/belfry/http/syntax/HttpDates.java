package dev.belfry.http.syntax;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoField;
import java.util.Locale;
import java.util.Optional;

/** Reads the times and durations in headers. */
public final class HttpDates {
  private static final DateTimeFormatter RFC_850 =
      new DateTimeFormatterBuilder()
          .appendPattern("dd-MMM-")
          .appendValueReduced(ChronoField.YEAR, 2, 2, 1970)
          .appendPattern(" HH:mm:ss 'GMT'")
          .toFormatter(Locale.US)
          .withZone(ZoneOffset.UTC);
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
    if (!text.matches("[0-9]+")) {
      return Optional.empty();
    }
    long seconds = 0;
    for (int i = 0; i < text.length(); i++) {
      seconds = Math.min(1L << 31, 10 * seconds + text.charAt(i) - '0');
    }
    return Optional.of(Duration.ofSeconds(seconds));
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
