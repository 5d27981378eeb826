package dev.belfry.apache;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;

/**
 * A body that drops its connection if it is closed early. Apache's own would read the rest first.
 */
final class AbortingStream extends FilterInputStream {
  private final Runnable abort;
  private volatile boolean ended;

  AbortingStream(InputStream body, Runnable abort) {
    super(body);
    this.abort = abort;
  }

  @Override
  public int read() throws IOException {
    return noteEnd(in.read());
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    return noteEnd(in.read(into, offset, length));
  }

  private int noteEnd(int read) {
    if (read < 0) {
      ended = true;
    }
    return read;
  }

  @Override
  public void close() {
    // At its end the body has already given its connection back.
    if (!ended) {
      abort.run();
    }
  }
}
