package dev.belfry.http.cookies;

import dev.belfry.http.syntax.Ascii;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a cookie's date, whose parts may come in any order (RFC 6265, section 5.1.1). */
final class CookieDates {
  private static final List<String> MONTHS =
      List.of("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec");

  private static final Pattern BETWEEN_WORDS = Pattern.compile("[\\t -/;-@\\[-`{-~]+");
  private static final Pattern TIME = Pattern.compile("(\\d\\d?):(\\d\\d?):(\\d\\d?)(?!\\d)");
  private static final Pattern DAY = Pattern.compile("\\d\\d?(?!\\d)");
  private static final Pattern MONTH = Pattern.compile(String.join("|", MONTHS));
  private static final Pattern YEAR = Pattern.compile("\\d{2,4}(?!\\d)");

  private CookieDates() {}

  static Optional<Instant> parse(String text) {
    List<String> words = new ArrayList<>(List.of(BETWEEN_WORDS.split(Ascii.lower(text), 0)));
    try {
      Matcher time = take(TIME, words);
      int day = Integer.parseInt(take(DAY, words).group());
      int month = MONTHS.indexOf(take(MONTH, words).group()) + 1;
      int year = Integer.parseInt(take(YEAR, words).group());
      year += year < 70 ? 2000 : year < 100 ? 1900 : 0;
      LocalDateTime date =
          LocalDateTime.of(year, month, day, number(time, 1), number(time, 2), number(time, 3));
      return year < 1601 ? Optional.empty() : Optional.of(date.toInstant(ZoneOffset.UTC));
    } catch (DateTimeException noDate) {
      return Optional.empty();
    }
  }

  /** Removes the first word that starts as a part does. */
  private static Matcher take(Pattern part, List<String> words) {
    for (Iterator<String> each = words.iterator(); each.hasNext(); ) {
      Matcher found = part.matcher(each.next());
      if (found.lookingAt()) {
        each.remove();
        return found;
      }
    }
    throw new DateTimeException("A part is missing.");
  }

  private static int number(Matcher time, int group) {
    return Integer.parseInt(time.group(group));
  }
}
