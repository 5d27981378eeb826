package dev.belfry.http.syntax;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.support.Wording;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the charset of a body: its byte-order mark, else the one declared, else UTF-8. */
public final class Charsets {
  private static final Pattern DECLARED =
      Pattern.compile("(?i);\\s*charset\\s*=\\s*[\"']?([^\\s;,\"']+)");

  private Charsets() {}

  /**
   * Returns the charset that a media type declares, or UTF-8.
   *
   * @throws IllegalArgumentException if this JVM does not know it
   */
  public static Charset declared(@Nullable String mediaType) {
    if (mediaType == null || mediaType.indexOf(';') < 0) {
      return UTF_8;
    }
    Matcher declared = DECLARED.matcher(mediaType);
    try {
      return declared.find() ? Charset.forName(declared.group(1)) : UTF_8;
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "The charset " + Wording.quote(declared.group(1)) + " is unknown.", e);
    }
  }

  /** Like {@link #declared}, but for what a server sends, where an unknown name means UTF-8. */
  private static Charset received(@Nullable String mediaType) {
    try {
      return declared(mediaType);
    } catch (IllegalArgumentException sloppy) {
      return UTF_8;
    }
  }

  /**
   * Returns what a text means if its characters are bytes of UTF-8; or null, if that is no other.
   */
  static @Nullable String rereadAsUtf8(String text) {
    int all = 0;
    for (int i = 0; i < text.length(); i++) {
      all |= text.charAt(i);
    }
    if (all < 0x80 || all > 0xFF) {
      return null;
    }
    try {
      return UTF_8.newDecoder().decode(StandardCharsets.ISO_8859_1.encode(text)).toString();
    } catch (CharacterCodingException latin) {
      return null;
    }
  }

  /** Decodes a body, without its byte-order mark. */
  public static String text(byte[] bytes, @Nullable String mediaType) {
    Charset marked = marked(bytes);
    String text = new String(bytes, marked != null ? marked : received(mediaType));
    return text.startsWith("\uFEFF") ? text.substring(1) : text;
  }

  /** Returns a body as UTF-8 with no byte-order mark: the same array if it is that already. */
  public static byte[] utf8(byte[] bytes, @Nullable String mediaType) {
    return marked(bytes) == null && received(mediaType).equals(UTF_8)
        ? bytes
        : text(bytes, mediaType).getBytes(UTF_8);
  }

  private static @Nullable Charset marked(byte[] bytes) {
    if (startsWith(bytes, 0xEF, 0xBB, 0xBF)) {
      return UTF_8;
    }
    if (startsWith(bytes, 0xFF, 0xFE, 0, 0) || startsWith(bytes, 0, 0, 0xFE, 0xFF)) {
      return Charset.forName("UTF-32");
    }
    return startsWith(bytes, 0xFE, 0xFF) || startsWith(bytes, 0xFF, 0xFE)
        ? StandardCharsets.UTF_16
        : null;
  }

  private static boolean startsWith(byte[] bytes, int... mark) {
    for (int i = 0; i < mark.length; i++) {
      if (i == bytes.length || bytes[i] != (byte) mark[i]) {
        return false;
      }
    }
    return true;
  }
}
