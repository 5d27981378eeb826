package dev.belfry.http.streams;

import dev.belfry.codec.DataType;
import dev.belfry.http.BodyException;
import dev.belfry.http.ServerEvent;
import dev.belfry.http.body.ResponseDecoder;
import dev.belfry.support.Log;
import dev.belfry.support.Wording;
import org.jspecify.annotations.Nullable;

/** Reads the events of one stream as a type. */
public final class TypedReader<T> {
  private final StreamReader reader;
  private final DataType<T> type;
  private boolean watchesForErrors;

  public TypedReader(StreamReader reader, DataType<T> type) {
    this.reader = reader;
    this.type = type;
    this.watchesForErrors =
        ResponseDecoder.eventNeedsCodec(type) && reader.settings().failOn().isEmpty();
  }

  /** Tells whether an event has no data, where its type needs some. */
  public static boolean isKeepAlive(ServerEvent<byte[]> event, DataType<?> type) {
    return ResponseDecoder.isBlank(event.data()) && ResponseDecoder.eventNeedsCodec(type);
  }

  /** Like {@link StreamReader#next}, but passes over keep-alives. */
  public @Nullable ServerEvent<byte[]> next() {
    ServerEvent<byte[]> event = reader.next();
    while (event != null && isKeepAlive(event, type)) {
      event = reader.next();
    }
    if (watchesForErrors && event != null && event.name().equals("error")) {
      watchesForErrors = false;
      Log.HTTP.warn(
          reader.source().request()
              + " was answered with an event 'error', which is read as data. If it means failure, name it in failOn.");
    }
    return event;
  }

  public ServerEvent<T> decode(ServerEvent<byte[]> event) {
    T data = reader.source().decode(event.name(), event.data(), type);
    if (data == null) {
      throw new BodyException(
          reader.source().request()
              + " was answered with an event "
              + Wording.quote(event.name())
              + " that gives no "
              + type
              + ".",
          null);
    }
    return new ServerEvent<>(event.name(), data, event.id());
  }
}
