package dev.belfry.http.access;

import dev.belfry.http.BodyException;
import dev.belfry.support.Wording;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/**
 * What stands behind a {@code Content}.
 *
 * @param held the bytes if they are in memory, which must not be changed
 * @param length -1 if it is not known
 * @param coding the content codings that the bytes are still in, if any
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and shared so as not to be copied.
public record BodyBytes(
    byte @Nullable [] held,
    Source source,
    long length,
    boolean repeatable,
    @Nullable String mediaType,
    @Nullable String fileName,
    @Nullable String coding) {
  /** Opens the bytes from their start. */
  public interface Source {
    InputStream open() throws IOException;
  }

  /** Holds an array that nobody else will change. */
  public static BodyBytes wrap(byte[] bytes, @Nullable String mediaType) {
    return new BodyBytes(
        bytes, () -> new ByteArrayInputStream(bytes), bytes.length, true, mediaType, null, null);
  }

  public static BodyBytes from(Source source, long length, boolean repeatable, String mediaType) {
    return new BodyBytes(null, source, length, repeatable, mediaType, null, null);
  }

  public BodyBytes typed(@Nullable String type, @Nullable String codings) {
    return new BodyBytes(held, source, length, repeatable, type, fileName, codings);
  }

  public BodyBytes named(String name) {
    return new BodyBytes(held, source, length, repeatable, mediaType, name, coding);
  }

  /** Returns the same bytes, read through another source. */
  public BodyBytes readFrom(Source other) {
    return new BodyBytes(null, other, length, repeatable, mediaType, fileName, coding);
  }

  /** Returns all the bytes, which must not be changed. */
  public byte[] all() {
    if (held != null) {
      return held;
    }
    try (InputStream in = source.open()) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new BodyException("The body cannot be read: " + e, e);
    }
  }

  /**
   * Returns all the bytes, unless they are in a coding and so would be garbage as a text or value.
   */
  public byte[] plain() {
    byte[] all = all();
    if (coding != null && all.length > 0) {
      throw new BodyException(
          "The body has the content coding "
              + Wording.quote(coding)
              + ", which Belfry cannot decode. Take it as bytes, or do not accept that coding.",
          null);
    }
    return all;
  }
}
