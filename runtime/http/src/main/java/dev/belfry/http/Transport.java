package dev.belfry.http;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/**
 * Sends one request and receives its response. It follows no redirect, decompresses nothing and
 * adds no credentials: the resource does those. {@link JdkTransport} is the default.
 *
 * <pre>{@code
 * Transport stub = (request, exchange) -> Response.of(request, 200, Headers.none(), Content.of("ok"));
 * }</pre>
 */
public interface Transport extends AutoCloseable {
  /**
   * Sends a request, and blocks until the response has come. Its body may be a stream, which the
   * resource reads and closes.
   *
   * @throws IOException if the connection cannot be made, or breaks
   */
  Response<Content> send(Request request, Exchange exchange) throws IOException;

  /**
   * Sends a request without blocking. By default, {@link #send} runs on one of the resource's
   * threads.
   */
  default CompletableFuture<Response<Content>> sendAsync(Request request, Exchange exchange) {
    return exchange.sendOnAnotherThread();
  }

  /** Closes its connections and ends its threads. */
  @Override
  default void close() {}

  /** What a transport needs to know of the call that it serves. */
  interface Exchange {
    /**
     * Sets what ends the exchange early: at the deadline, on a cancel or an interrupt, or when a
     * stream is closed half read. It runs on any thread, at once if the call has already ended.
     */
    void onAbort(Runnable abort);

    /** Returns how long the call may still take. */
    Duration timeLeft();

    /** Returns how many bytes of a response may be held in memory, or -1 if it must be streamed. */
    long bufferLimit(int status);

    /**
     * Says that bytes have arrived, for the idle timeout. Only a transport that gathers a body
     * itself needs to, since the resource sees the reads of a stream.
     */
    default void progress() {}

    /** Runs the transport's {@link Transport#send} on a thread that may block. */
    CompletableFuture<Response<Content>> sendOnAnotherThread();
  }
}
