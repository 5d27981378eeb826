package dev.belfry.http;

import dev.belfry.codec.DataType;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A stream brought one of the events that were {@linkplain CallOptions#failOn named as failures}.
 */
public final class ErrorEventException extends HttpException {
  private static final long serialVersionUID = 1L;

  private final String event;
  private final String data;
  private final transient @Nullable Function<DataType<?>, @Nullable Object> decode;

  ErrorEventException(
      String message, String event, String data, Function<DataType<?>, @Nullable Object> decode) {
    super(message);
    this.event = event;
    this.data = data;
    this.decode = decode;
  }

  /** Returns the event's name. */
  public String event() {
    return event;
  }

  /** Returns the event's data as text, which is empty if it has none. */
  public String data() {
    return data;
  }

  /**
   * Reads the event's data with the resource's codec. Returns null if there is none, or if this
   * exception has been serialized.
   *
   * @throws BodyException if it cannot be read as that type
   */
  public <T> @Nullable T data(Class<T> type) {
    @SuppressWarnings("unchecked") // It was decoded as that type, which may be a primitive one.
    T read = decode == null || data.isBlank() ? null : (T) decode.apply(DataType.of(type));
    return read;
  }
}
