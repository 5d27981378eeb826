package dev.belfry.http;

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
      return Content.of(new ResponseStream(call, content.open()), content.length())
          .typed(null, content.coding());
    } catch (IOException e) {
      throw new ConnectionException(call.request, e);
    }
  }

  @Override
  int readSome(byte[] into, int offset, int length) throws IOException {
    if (finished) {
      return -1;
    }
    if (closed) {
      throw new IOException("The stream is closed.");
    }
    call.waiter = Thread.currentThread();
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
      call.waiter = null;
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
      Bodies.closeQuietly(body);
      call.end();
    }
  }
}
