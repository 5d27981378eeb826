package dev.belfry.http.syntax;

/** The case of words on the wire, which only ASCII letters have. */
public final class Ascii {
  private Ascii() {}

  /** The JDK's method takes quadratic time on some other letters, which a server could send. */
  public static String lower(String text) {
    char[] letters = null;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c >= 'A' && c <= 'Z') {
        letters = letters == null ? text.toCharArray() : letters;
        letters[i] = (char) (c + ('a' - 'A'));
      }
    }
    return letters == null ? text : new String(letters);
  }
}
