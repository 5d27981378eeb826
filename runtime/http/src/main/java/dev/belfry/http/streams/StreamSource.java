package dev.belfry.http.streams;

import dev.belfry.codec.DataType;
import dev.belfry.http.Headers;
import dev.belfry.http.HttpException;
import dev.belfry.http.Request;
import java.io.InputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What a reader needs of the resource that its stream comes from. */
public interface StreamSource {
  /**
   * An answer.
   *
   * @param body null if the server says that there is no more
   * @param byLines whether each line is an event
   */
  record Opened(int status, Headers headers, @Nullable InputStream body, boolean byLines) {}

  /** Returns the request as it was first prepared. */
  Request request();

  /**
   * Makes the call, and blocks for its headers.
   *
   * @param lastId the id to resume from, or null for the request as it was asked
   * @param onStart is given what aborts the call, from any thread
   */
  Opened open(@Nullable String lastId, Consumer<Runnable> onStart);

  /** Reads an event's data, where text and bytes need no codec. */
  <T> @Nullable T decode(String event, byte[] data, DataType<T> type);

  /** Reads a member of an event's data, which is JSON whatever the type. */
  <T> @Nullable T decodeJson(String event, byte[] json, DataType<T> type);

  /** Returns the exception for an event that means failure. */
  HttpException errorEvent(String event, byte[] data);

  /** Splits data that is a JSON object into its members. */
  Map<String, byte[]> members(String event, byte[] data);

  /** Returns a future that completes after a time on the resource's clock. */
  CompletableFuture<Void> after(Duration time);

  Instant now();

  /** Runs a short task after some real time. Returns null if the resource is closed. */
  @Nullable Future<?> schedule(Runnable task, long millis);

  boolean isClosed();

  /** Runs work that blocks, on a thread that the resource's close interrupts. */
  void aside(Runnable work);

  /** Tells the resource's error listeners of a failure that the reader will not see. */
  void report(Throwable failure);
}
