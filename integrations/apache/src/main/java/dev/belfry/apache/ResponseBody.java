package dev.belfry.apache;

import java.io.IOException;
import java.io.InputStream;

/**
 * A body that gives its connection back at its end, and drops it if it is closed early. Apache's
 * own would read the rest first.
 */
final class ResponseBody extends InputStream {
  private final InputStream body;
  private final Runnable release;
  private final Runnable abort;

  /** From then on the connection may be another call's, and must not be read. */
  private boolean ended;

  ResponseBody(InputStream body, Runnable release, Runnable abort) {
    this.body = body;
    this.release = release;
    this.abort = abort;
  }

  @Override
  public int read() throws IOException {
    return ended ? -1 : noteEnd(body.read());
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (length == 0) {
      return 0;
    }
    return ended ? -1 : noteEnd(body.read(into, offset, length));
  }

  private int noteEnd(int read) {
    if (read < 0) {
      ended = true;
      release.run();
    }
    return read;
  }

  @Override
  public void close() {
    abort.run();
  }
}
