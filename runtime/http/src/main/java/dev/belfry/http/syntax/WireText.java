package dev.belfry.http.syntax;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The text of a value in a path, query, header or form. No form depends on the locale. */
public final class WireText {
  /** The name of a class, a bracket, and then a field's name or nothing. */
  private static final Pattern DUMP =
      Pattern.compile(
          "(?:class )?+([\\p{L}\\d_.$]++) ?[\\[({]\\s*+([\\p{L}_$][\\p{L}\\d_$]*+\\s*+[=:]|[\\])}]$)");

  private WireText() {}

  /** Returns the text of one value, unless it has none that a server could read. */
  public static String of(Object value) {
    String text = ifAny(value);
    if (text == null) {
      throw new IllegalArgumentException(
          "A "
              + value.getClass().getTypeName()
              + " cannot be sent where one value is needed. Pass a string, or give it a formatter or a toString() of its own.");
    }
    return text;
  }

  /** Returns the text of one value, or null if it holds others or only describes itself. */
  @SuppressWarnings("JavaUtilDate") // Callers may have one.
  public static @Nullable String ifAny(Object value) {
    if (value instanceof String || value instanceof Integer || value instanceof Long) {
      return value.toString();
    }
    if (value instanceof Enum<?> constant) {
      return constant.name();
    }
    if (value instanceof BigDecimal number) {
      return number.toPlainString();
    }
    // Their own toString leaves out zero seconds, which RFC 3339 requires.
    if (value instanceof OffsetDateTime || value instanceof ZonedDateTime) {
      return DateTimeFormatter.ISO_OFFSET_DATE_TIME.format((java.time.temporal.Temporal) value);
    }
    if (value instanceof LocalDateTime time) {
      return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time);
    }
    if (value instanceof LocalTime || value instanceof OffsetTime) {
      return DateTimeFormatter.ISO_TIME.format((java.time.temporal.Temporal) value);
    }
    if (value instanceof java.util.Date date) {
      return Instant.ofEpochMilli(date.getTime()).toString();
    }
    if (value.getClass().isArray()
        || value instanceof Collection
        || value instanceof Map
        || value instanceof Optional) {
      return null;
    }
    String text = value.toString();
    return (value instanceof CharSequence || !isDump(value.getClass(), text)) ? text : null;
  }

  /** Knows the texts that {@code Object}, records, Kotlin, Lombok and code generators give. */
  private static boolean isDump(Class<?> type, String text) {
    Matcher dump = DUMP.matcher(text);
    if (text.startsWith(type.getName() + "@")) {
      return true;
    } else if (!dump.lookingAt()) {
      return false;
    }
    String word = dump.group(1);
    String name = word.substring(Math.max(word.lastIndexOf('.'), word.lastIndexOf('$')) + 1);
    return Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass)
        .anyMatch(each -> each.getSimpleName().equals(name));
  }

  /** Returns the text of each of a value's {@link #items}. */
  public static List<String> all(@Nullable Object value) {
    return value instanceof String text
        ? List.of(text)
        : items(value).flatMap(WireText::elements).map(WireText::of).toList();
  }

  /** Takes apart the arrays that {@link #items} leaves whole, because a part can hold them. */
  public static Stream<?> elements(Object value) {
    if (value instanceof boolean[] array) {
      return IntStream.range(0, array.length).mapToObj(i -> array[i]);
    } else if (value instanceof float[] array) {
      return IntStream.range(0, array.length).mapToObj(i -> array[i]);
    } else if (value instanceof short[] array) {
      return IntStream.range(0, array.length).mapToObj(i -> array[i]);
    } else if (value instanceof byte[] array) {
      return IntStream.range(0, array.length).mapToObj(i -> array[i]);
    } else if (value instanceof char[] array) {
      return new String(array).codePoints().mapToObj(Character::toString);
    }
    return Stream.of(value);
  }

  /** Takes collections, arrays and optionals apart, and leaves nulls out. */
  public static Stream<Object> items(@Nullable Object value) {
    if (value == null) {
      return Stream.of();
    }
    Stream<?> inner = inner(value);
    return inner == null ? Stream.of(value) : inner.flatMap(WireText::items);
  }

  /** Returns what a collection, an array or an optional holds, or null for any other value. */
  public static @Nullable Stream<?> inner(Object value) {
    if (value instanceof Iterable<?> items && !(value instanceof Path)) {
      return java.util.stream.StreamSupport.stream(items.spliterator(), false);
    }
    if (value instanceof Object[] items) {
      return Arrays.stream(items);
    }
    return switch (value.getClass().getTypeName()) {
      case "int[]" -> Arrays.stream((int[]) value).boxed();
      case "long[]" -> Arrays.stream((long[]) value).boxed();
      case "double[]" -> Arrays.stream((double[]) value).boxed();
      case "java.util.Optional" -> ((Optional<?>) value).stream();
      case "java.util.OptionalInt" -> ((OptionalInt) value).stream().boxed();
      case "java.util.OptionalLong" -> ((OptionalLong) value).stream().boxed();
      case "java.util.OptionalDouble" -> ((OptionalDouble) value).stream().boxed();
      default -> null;
    };
  }
}
