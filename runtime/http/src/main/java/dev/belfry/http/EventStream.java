package dev.belfry.http;

import dev.belfry.codec.DataType;
import dev.belfry.events.Emitter;
import dev.belfry.http.streams.StreamReader;
import dev.belfry.http.streams.TypedReader;
import dev.belfry.support.Require;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The events of a response, each as soon as it has arrived. The response is of server-sent events,
 * or of JSON values with one on each line.
 *
 * <pre>{@code
 * try (EventStream<Chunk> stream = chat.ask(question)) {
 *   for (var event : stream) show(event.name(), event.data());
 * }
 * }</pre>
 *
 * <p>One thread reads it, and any may close it. It can be read once, and closes itself at its end.
 *
 * @param <T> the type that the data of each event is read as
 */
public final class EventStream<T> implements Iterable<ServerEvent<T>>, AutoCloseable {
  private final StreamReader reader;
  private final TypedReader<T> typed;
  private final AtomicLong skipped = new AtomicLong();
  private @Nullable ServerEvent<byte[]> ahead;

  EventStream(StreamReader reader, DataType<T> type) {
    this.reader = reader;
    this.typed = new TypedReader<>(reader, type);
  }

  /** Returns the status of the response, or of the latest one if the stream has reconnected. */
  public int status() {
    return reader.latest().status();
  }

  /** Returns the headers of the response, or of the latest one if the stream has reconnected. */
  public Headers headers() {
    return reader.latest().headers();
  }

  /**
   * Returns an iterator that goes on from the last event read. Its {@code hasNext} blocks for the
   * next event, and throws an {@link HttpException} if the connection breaks, stays silent for the
   * idle timeout, brings an event that is too large or {@linkplain CallOptions#failOn means
   * failure}, or ends without its {@linkplain CallOptions#until sentinel}. Its {@code next} throws
   * a {@link BodyException} for data that cannot be read, after which the following events still
   * can be.
   */
  @Override
  public Iterator<ServerEvent<T>> iterator() {
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        ahead = take(typed::next);
        return ahead != null;
      }

      @Override
      public ServerEvent<T> next() {
        ServerEvent<byte[]> event = take(typed::next);
        if (event == null) {
          throw new NoSuchElementException("The stream has ended.");
        }
        return typed.decode(event);
      }
    };
  }

  private @Nullable ServerEvent<byte[]> take(Supplier<@Nullable ServerEvent<byte[]>> next) {
    ServerEvent<byte[]> event = ahead != null ? ahead : next.get();
    ahead = null;
    return event;
  }

  /**
   * Emits each event that has the full name of one of an emitter's, and blocks until the stream
   * ends. For an event with one parameter the data is its value. With more, it is a JSON object
   * with their names. Other events are {@linkplain #skipped counted}, and data that cannot be read
   * is reported to the bus's error listeners. However it ends, the stream is then closed.
   *
   * @throws HttpException if the stream breaks, as its iterator would
   * @throws IllegalStateException if the bus is closed, or an event needs a codec and there is none
   * @throws RuntimeException what a listener throws, if the bus's error policy lets that reach an
   *     emitter
   */
  public void feed(Emitter<?> emitter) {
    SchemaFeed feed = new SchemaFeed(Require.present(emitter, "emitter"), reader.source());
    try {
      for (ServerEvent<byte[]> event = take(reader::next);
          event != null;
          event = take(reader::next)) {
        if (!feed.take(event)) {
          skipped.incrementAndGet();
        }
      }
    } finally {
      close();
    }
  }

  /**
   * Returns how many events {@link #feed} has left out so far, because it did not know their names
   * or they were keep-alives.
   */
  public long skipped() {
    return skipped.get();
  }

  /**
   * Frees the connection. A thread that is waiting for an event then finds that the stream has
   * ended.
   */
  @Override
  public void close() {
    reader.close();
  }
}
