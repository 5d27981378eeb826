package dev.belfry.kafka;

import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.jspecify.annotations.Nullable;

/**
 * What is committed beside an offset: which later records have finished. So the next owner of the
 * partition does not hear those again.
 *
 * <p>Its text is {@code belfry1:<offset>:<end>:<data>}. The data is the distance from each
 * unfinished offset to the next, starting at the committed one, in 7-bit groups with the lowest
 * first, deflated and in Base64.
 *
 * @param end every record before it has finished, but for those listed
 * @param unfinished their offsets, in order
 */
record OffsetNote(long end, List<Long> unfinished) {
  static final OffsetNote NONE = new OffsetNote(0, List.of());

  private static final String FORMAT = "belfry1";

  boolean hasFinished(long offset) {
    return offset < end && Collections.binarySearch(unfinished, offset) < 0;
  }

  /** Writes it for an offset. What does not fit is left out, and will then be heard again. */
  String write(long offset, int mostCharacters) {
    if (end <= offset) {
      return "";
    }
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new BufferedOutputStream(new DeflaterOutputStream(packed))) {
      long before = offset;
      for (long each : unfinished) {
        long distance = each - before;
        for (; distance >= 0x80; distance >>>= 7) {
          out.write((int) (distance | 0x80));
        }
        out.write((int) distance);
        before = each;
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    String text =
        String.join(
            ":",
            FORMAT,
            "" + offset,
            "" + end,
            Base64.getEncoder().encodeToString(packed.toByteArray()));
    if (text.length() <= mostCharacters) {
      return text;
    }
    int half = unfinished.size() / 2;
    return half == 0
        ? ""
        : new OffsetNote(unfinished.get(half), unfinished.subList(0, half))
            .write(offset, mostCharacters);
  }

  /** Reads a commit's text. That of another program, or of another offset, says nothing. */
  static OffsetNote read(long offset, @Nullable String text) {
    String[] parts = Objects.requireNonNullElse(text, "").split(":", -1);
    if (parts.length != 4 || !parts[0].equals(FORMAT) || !parts[1].equals("" + offset)) {
      return NONE;
    }
    try (InputStream in =
        new InflaterInputStream(new ByteArrayInputStream(Base64.getDecoder().decode(parts[3])))) {
      List<Long> unfinished = new ArrayList<>();
      long each = offset;
      int shift = 0;
      for (byte group : in.readAllBytes()) {
        each += (group & 0x7FL) << shift;
        shift = group < 0 ? shift + 7 : 0;
        if (shift == 0) {
          unfinished.add(each);
        }
      }
      return new OffsetNote(Long.parseLong(parts[2]), unfinished);
    } catch (IOException | IllegalArgumentException damaged) {
      return NONE; // Then its records are heard again, which loses none.
    }
  }
}
