package dev.belfry.jackson;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import org.jspecify.annotations.Nullable;

/**
 * Writes and reads the commonest arguments of messages, as Belfry's own mapper would. For so few
 * bytes, setting Jackson up is most of the work. Each method returns null for what it leaves to
 * that.
 */
final class Scalars {
  /** So many digits always fit an int. */
  private static final int INT_DIGITS = 9;

  private static final int LONG_DIGITS = 18;

  private Scalars() {}

  static byte @Nullable [] write(@Nullable Object value, Class<?> type) {
    if (type == String.class && value instanceof String text) {
      byte[] json = ('"' + text + '"').getBytes(UTF_8);
      // Half of a surrogate pair has become a question mark.
      return isPlainText(json) && text.indexOf('?') < 0 ? json : null;
    }
    return (type == int.class && value instanceof Integer)
            || (type == long.class && value instanceof Long)
        ? value.toString().getBytes(ISO_8859_1)
        : null;
  }

  static @Nullable Object read(byte[] json, Class<?> type) {
    if (type == String.class) {
      return isPlainText(json) ? new String(json, 1, json.length - 2, ISO_8859_1) : null;
    }
    int most = type == int.class ? INT_DIGITS : type == long.class ? LONG_DIGITS : 0;
    if (json.length == 0 || json.length > most || json[0] == '0') {
      return null;
    }
    long number = 0;
    for (byte digit : json) {
      if (digit < '0' || digit > '9') {
        return null;
      }
      number = number * 10 + (digit - '0');
    }
    if (type == int.class) {
      return (int) number;
    }
    return number;
  }

  /** Tells whether it is a string of printable ASCII that needs no escape. */
  private static boolean isPlainText(byte[] json) {
    int last = json.length - 1;
    boolean plain = last > 0 && json[0] == '"' && json[last] == '"';
    for (int i = 1; plain && i < last; i++) {
      plain = json[i] >= ' ' && json[i] != '"' && json[i] != '\\' && json[i] != '/';
    }
    return plain;
  }
}
