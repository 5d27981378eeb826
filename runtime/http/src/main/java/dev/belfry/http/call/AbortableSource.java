package dev.belfry.http.call;

import dev.belfry.http.body.BlockInputStream;
import dev.belfry.http.body.Streams;
import dev.belfry.http.resource.ResourceThreads;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * Reads a user's stream on another thread. The stream may stall and ignore interrupts, and its call
 * must end on time all the same.
 */
final class AbortableSource extends BlockInputStream {
  private final InputStream source;
  private final CallState call;
  private final ResourceThreads threads;
  private final Runnable abort = this::close;

  private final byte[] block = new byte[1 << 16];
  private int position;
  private int limit;

  // Guarded by this.
  private @Nullable Future<Integer> reading;
  private boolean closed;

  private AbortableSource(InputStream source, CallState call, ResourceThreads threads) {
    this.source = source;
    this.call = call;
    this.threads = threads;
  }

  static InputStream of(InputStream source, CallState call, ResourceThreads threads) {
    AbortableSource abortable = new AbortableSource(source, call, threads);
    call.onAbort(abortable.abort);
    return abortable;
  }

  @Override
  protected int readSome(byte[] into, int offset, int length) throws IOException {
    while (position == limit) {
      position = 0;
      limit = 0;
      limit = fill();
    }
    if (limit < 0) {
      return -1;
    }
    int count = Math.min(length, limit - position);
    System.arraycopy(block, position, into, offset, count);
    position += count;
    return count;
  }

  private int fill() throws IOException {
    try {
      return startReading().get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("The thread was interrupted.");
    } catch (CancellationException | RejectedExecutionException e) {
      throw new IOException("The upload was aborted.", e);
    } catch (ExecutionException e) {
      Throwable cause = e.getCause();
      if (cause instanceof RuntimeException unchecked) {
        throw unchecked;
      }
      throw new IOException("The body's stream failed: " + cause, cause);
    }
  }

  private synchronized Future<Integer> startReading() {
    if (closed) {
      throw new CancellationException();
    }
    Future<Integer> started = threads.aside(() -> source.read(block));
    reading = started;
    return started;
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // A failure to close is logged.
  public void close() {
    boolean stalled;
    synchronized (this) {
      if (closed) {
        return;
      }
      closed = true;
      stalled = reading != null && reading.cancel(true);
    }
    call.forget(abort);
    try {
      if (stalled || call.isAborted()) {
        // Its close may wait for its read, and an abort runs on a thread that all calls share.
        threads.aside(() -> Streams.closeQuietly(source));
        return;
      }
    } catch (RejectedExecutionException resourceClosed) {
      // Then it is closed here.
    }
    Streams.closeQuietly(source);
  }
}
