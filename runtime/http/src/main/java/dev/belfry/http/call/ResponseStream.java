package dev.belfry.http.call;

import dev.belfry.http.Content;
import dev.belfry.http.HttpException;
import dev.belfry.http.access.HttpAccess;
import dev.belfry.http.body.BlockInputStream;
import dev.belfry.http.body.Streams;
import java.io.IOException;
import java.io.InputStream;

/** A streamed body. Its call lasts, deadline and all, until it is read to the end or closed. */
final class ResponseStream extends BlockInputStream {
  private final CallState call;
  private final InputStream body;
  private boolean finished;
  private volatile boolean closed;

  private ResponseStream(CallState call, InputStream body) {
    this.call = call;
    this.body = body;
  }

  static Content of(CallState call, Content content) {
    try {
      HttpAccess access = HttpAccess.get();
      Content stream = Content.of(new ResponseStream(call, content.open()), content.length());
      return access.content(access.bytes(stream).typed(null, access.bytes(content).coding()));
    } catch (IOException e) {
      throw HttpAccess.get().connectionFailed(call.request(), e);
    }
  }

  @Override
  protected int readSome(byte[] into, int offset, int length) throws IOException {
    if (finished) {
      return -1;
    }
    if (closed) {
      throw new IOException("The stream is closed.");
    }
    call.waitOn(Thread.currentThread());
    call.onTheWire(true);
    try {
      throwIfAborted();
      int count = body.read(into, offset, length);
      if (count < 0) {
        // An abort closes the connection, which can look like the end of a body with no length.
        throwIfAborted();
        finished = true;
        close();
      }
      return count;
    } catch (IOException | RuntimeException e) {
      try {
        throwIfAborted();
      } finally {
        close();
      }
      throw e;
    } finally {
      call.waitOn(null);
      call.onTheWire(false);
    }
  }

  private void throwIfAborted() throws IOException {
    HttpException aborted = call.abortIfDue();
    if (aborted != null) {
      throw new IOException(aborted.getMessage(), aborted);
    }
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      Streams.closeQuietly(body);
      call.end();
    }
  }
}
