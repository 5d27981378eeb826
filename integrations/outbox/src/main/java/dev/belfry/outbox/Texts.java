package dev.belfry.outbox;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** Makes text fit to be stored. */
final class Texts {
  /** An exception may carry a whole response, which a server need not take in one statement. */
  static final int LONGEST_PROBLEM = 16_000;

  private Texts() {}

  static String shortened(String text, int most) {
    return text.length() <= most ? text : text.substring(0, most - 3) + "...";
  }

  /** Writes each other character as a mark and four hexadecimal digits. */
  static String inAscii(String text, String mark) {
    StringBuilder ascii = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char next = text.charAt(i);
      if (next < 0x80) {
        ascii.append(next);
      } else {
        ascii.append(mark).append(HexFormat.of().toHexDigits(next));
      }
    }
    return ascii.toString();
  }

  static byte[] sha256(String text) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8));
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("Every JDK has SHA-256.", e);
    }
  }
}
