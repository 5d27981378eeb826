package dev.belfry.spi;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Reads from a class file whether it has an {@code @On} method, for which nothing may have been
 * generated.
 */
final class OnAnnotations {
  private static final String ON = "Ldev/belfry/annotations/On;";
  private static final int BRIDGE = 0x40;

  /** The size of each kind of constant, by its tag. */
  private static final byte[] SIZES = {
    0, 0, 0, 4, 4, 8, 8, 2, 2, 4, 4, 4, 4, 0, 0, 3, 2, 4, 4, 2, 2
  };

  private OnAnnotations() {}

  /** A type with no class file has none, and neither has one that a shrinker has been over. */
  static boolean areIn(Class<?> type) {
    try (InputStream in =
        type.getResourceAsStream("/" + type.getName().replace('.', '/') + ".class")) {
      byte[] file = in == null ? new byte[0] : in.readAllBytes();
      String text = new String(file, ISO_8859_1);
      return text.contains(ON) && areIn(ByteBuffer.wrap(file).position(8), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static boolean areIn(ByteBuffer file, String text) {
    String[] constants = new String[file.getChar()];
    for (int i = 1; i < constants.length; i++) {
      int tag = file.get();
      constants[i] = take(file, text, tag == 1 ? file.getChar() : SIZES[tag]);
      i += SIZES[tag] / 8; // A long or a double takes two places.
    }
    int on = Arrays.asList(constants).indexOf(ON);
    String reference = "" + (char) (on >> 8) + (char) (on & 0xFF);
    take(file, text, 6); // Its flags, itself and its superclass.
    take(file, text, 2 * file.getChar()); // Its interfaces.
    for (int table = 0; table < 2; table++) { // Its fields, and its methods.
      for (int members = file.getChar(); members > 0; members--) {
        // The compiler copies an inherited method's annotations to a bridge.
        boolean written = (file.getChar() & BRIDGE) == 0;
        take(file, text, 4);
        for (int attributes = file.getChar(); attributes > 0; attributes--) {
          boolean annotations = constants[file.getChar()].equals("RuntimeInvisibleAnnotations");
          if (take(file, text, file.getInt()).contains(reference) && annotations && written) {
            return true;
          }
        }
      }
    }
    return false;
  }

  private static String take(ByteBuffer file, String text, int length) {
    int start = file.position();
    return text.substring(start, file.position(start + length).position());
  }
}
