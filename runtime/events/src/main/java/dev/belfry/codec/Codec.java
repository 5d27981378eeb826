package dev.belfry.codec;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Turns values into bytes and back. {@code JacksonCodec} and {@code GsonCodec} are two. Text is
 * always UTF-8 with no byte-order mark: Belfry converts a response in any other charset first.
 *
 * <pre>{@code
 * Codec codec = JacksonCodec.create();
 * byte[] json = codec.encode(issue, DataType.of(Issue.class));
 * Issue copy = codec.decode(json, DataType.of(Issue.class));
 * }</pre>
 */
public interface Codec {
  /** Returns the media type that is written and asked for, such as {@code application/json}. */
  String mediaType();

  /**
   * Writes a value, which was declared as {@code type}.
   *
   * @throws IOException if the value cannot be written
   */
  byte[] encode(@Nullable Object value, DataType<?> type) throws IOException;

  /**
   * Reads a value of the given type. Returns null if the bytes stand for null, as JSON's {@code
   * null} does.
   *
   * @throws IOException if the bytes are malformed or do not fit the type
   */
  <T> @Nullable T decode(byte[] bytes, DataType<T> type) throws IOException;

  /**
   * Returns the codec for events that cross processes, where whatever is written must be read back
   * as its declared type. It should refuse to write a value for which that would fail. By default
   * it returns this codec.
   *
   * <p>For integrations. An application has no need of it.
   */
  default Codec forMessages() {
    return this;
  }

  /**
   * Refuses a type whose values this codec could not carry to another process. A bridge and an
   * outbox ask the codec {@linkplain #forMessages for messages} as they are built, for each
   * parameter of their events. By default every type is accepted.
   *
   * @throws IllegalArgumentException with the reason and the remedy
   */
  default void checkMessageType(DataType<?> type) {}
}
