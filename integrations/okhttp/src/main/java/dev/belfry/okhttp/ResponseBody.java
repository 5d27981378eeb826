package dev.belfry.okhttp;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.locks.ReentrantLock;
import okhttp3.Call;

/**
 * A body that any thread may close, even during a read. OkHttp's own may not be, and would first
 * try to read the rest.
 */
final class ResponseBody extends FilterInputStream {
  private final Call call;
  private final Runnable onEnd;
  private final ReentrantLock reading = new ReentrantLock();
  private volatile boolean ended;

  ResponseBody(InputStream body, Call call, Runnable onEnd) {
    super(body);
    this.call = call;
    this.onEnd = onEnd;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (length == 0) {
      return 0;
    }
    reading.lock();
    try {
      int count = in.read(into, offset, length);
      if (count < 0) {
        ended = true;
        onEnd.run();
      }
      return count;
    } finally {
      reading.unlock();
    }
  }

  @Override
  public void close() throws IOException {
    if (!ended) {
      call.cancel(); // This also ends a read that is under way.
    }
    reading.lock();
    try {
      in.close();
    } finally {
      onEnd.run();
      reading.unlock();
    }
  }
}
