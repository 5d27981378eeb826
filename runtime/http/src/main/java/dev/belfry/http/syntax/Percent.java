package dev.belfry.http.syntax;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.HexFormat;

/** Percent-encoding, as RFC 3986 has it. */
public final class Percent {
  /** What a path may hold beside unreserved characters and escapes. */
  public static final String PATH = "/!$&'()*+,;=:@";

  /** What a query or a fragment may hold. */
  public static final String QUERY = PATH + "?";

  private static final HexFormat HEX = HexFormat.of().withUpperCase();

  private Percent() {}

  /** Encodes a value, so that none of its characters has any meaning in a URL. */
  public static String encode(String value) {
    return escape(value, "", false);
  }

  /** Encodes only what cannot stand in a part of a URL, and keeps the escapes that it has. */
  public static String mend(String part, String allowed) {
    return escape(part, allowed, true);
  }

  private static String escape(String text, String allowed, boolean keepEscapes) {
    StringBuilder escaped = null;
    for (int i = 0; i < text.length(); ) {
      int c = text.codePointAt(i);
      if (isUnreserved(c) || allowed.indexOf(c) >= 0 || (keepEscapes && isEscape(text, i))) {
        if (escaped != null) {
          escaped.append((char) c);
        }
      } else {
        if (Character.getType(c) == Character.SURROGATE) {
          throw new IllegalArgumentException(
              "A value holds half of a surrogate pair, which has no encoding.");
        }
        escaped = escaped != null ? escaped : new StringBuilder().append(text, 0, i);
        for (byte b : Character.toString(c).getBytes(UTF_8)) {
          escaped.append('%').append(HEX.toHexDigits(b));
        }
      }
      i += Character.charCount(c);
    }
    return escaped == null ? text : escaped.toString();
  }

  /** Decodes the escapes in a text. A {@code %} that starts none stays as it is. */
  public static String decode(String text) {
    if (text.indexOf('%') < 0) {
      return text;
    }
    String bytes = new String(text.getBytes(UTF_8), ISO_8859_1);
    ByteArrayOutputStream decoded = new ByteArrayOutputStream();
    for (int i = 0; i < bytes.length(); ) {
      boolean escape = isEscape(bytes, i);
      decoded.write(escape ? HexFormat.fromHexDigits(bytes, i + 1, i + 3) : bytes.charAt(i));
      i += escape ? 3 : 1;
    }
    return decoded.toString(UTF_8);
  }

  static boolean isEscape(String text, int at) {
    return text.charAt(at) == '%'
        && at + 2 < text.length()
        && HexFormat.isHexDigit(text.charAt(at + 1))
        && HexFormat.isHexDigit(text.charAt(at + 2));
  }

  static boolean isUnreserved(int c) {
    return (c >= 'a' && c <= 'z')
        || (c >= 'A' && c <= 'Z')
        || (c >= '0' && c <= '9')
        || c == '-'
        || c == '.'
        || c == '_'
        || c == '~';
  }
}
