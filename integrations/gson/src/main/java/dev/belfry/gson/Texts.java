package dev.belfry.gson;

import com.google.gson.JsonSyntaxException;
import com.google.gson.TypeAdapter;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Base64;
import java.util.Date;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Adapts a type that is written as one string, in the form that Jackson gives it. */
final class Texts<T> extends TypeAdapter<T> {
  private final Class<T> type;
  private final Function<String, T> parse;
  private final Function<T, String> print;

  private Texts(Class<T> type, Function<String, T> parse, Function<T, String> print) {
    this.type = type;
    this.parse = parse;
    this.print = print;
  }

  private Texts(Class<T> type, Function<String, T> parse) {
    this(type, parse, Object::toString);
  }

  /** Returns null for a type that is not one of them. */
  @SuppressWarnings("JavaUtilDate") // Gson's own form has no zone, and depends on the locale.
  static @Nullable TypeAdapter<?> adapter(Class<?> type) {
    return Stream.<Texts<?>>of(
            new Texts<>(
                byte[].class, Base64.getDecoder()::decode, Base64.getEncoder()::encodeToString),
            new Texts<>(
                Date.class,
                text -> Date.from(Instant.parse(text)),
                date -> Instant.ofEpochMilli(date.getTime()).toString()),
            new Texts<>(Instant.class, Instant::parse),
            new Texts<>(Duration.class, Duration::parse),
            new Texts<>(Period.class, Period::parse),
            new Texts<>(LocalDate.class, LocalDate::parse),
            new Texts<>(LocalTime.class, LocalTime::parse, DateTimeFormatter.ISO_TIME::format),
            new Texts<>(OffsetTime.class, OffsetTime::parse, DateTimeFormatter.ISO_TIME::format),
            new Texts<>(
                LocalDateTime.class, LocalDateTime::parse, DateTimeFormatter.ISO_DATE_TIME::format),
            new Texts<>(
                OffsetDateTime.class,
                OffsetDateTime::parse,
                DateTimeFormatter.ISO_DATE_TIME::format),
            new Texts<>(
                ZonedDateTime.class, ZonedDateTime::parse, DateTimeFormatter.ISO_DATE_TIME::format),
            new Texts<>(Year.class, Year::parse),
            new Texts<>(YearMonth.class, YearMonth::parse),
            new Texts<>(MonthDay.class, MonthDay::parse),
            new Texts<>(ZoneOffset.class, ZoneOffset::of),
            new Texts<>(ZoneId.class, ZoneId::of))
        .filter(each -> each.type.isAssignableFrom(type))
        .findFirst()
        .map(TypeAdapter::nullSafe)
        .orElse(null);
  }

  @Override
  public void write(JsonWriter out, T value) throws IOException {
    out.value(print.apply(value));
  }

  @Override
  public T read(JsonReader in) throws IOException {
    try {
      return parse.apply(in.nextString());
    } catch (DateTimeException | IllegalArgumentException e) {
      throw new JsonSyntaxException(in.getPreviousPath() + " is not a " + type.getSimpleName(), e);
    }
  }
}
