package dev.belfry.codec;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Turns values into bytes and back. {@code JacksonCodec} is one. Text is always UTF-8 with no
 * byte-order mark: Belfry converts a response in any other charset first.
 */
public interface Codec {
  /** Returns the media type that is written and asked for, such as {@code application/json}. */
  String mediaType();

  /** Writes a value, which was declared as {@code type}. */
  byte[] encode(@Nullable Object value, DataType<?> type) throws IOException;

  /** Reads a value. */
  <T> @Nullable T decode(byte[] bytes, DataType<T> type) throws IOException;

  /**
   * Returns the codec for events that cross processes, where whatever is written must be read back
   * as its declared type. It should refuse to write a value for which that would fail. The default
   * is this one.
   */
  default Codec forMessages() {
    return this;
  }
}
