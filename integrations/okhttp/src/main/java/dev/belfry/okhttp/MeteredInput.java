package dev.belfry.okhttp;

import java.io.IOException;
import java.io.InputStream;

/**
 * Gives OkHttp no byte beyond the end of an HTTP/1.1 response, so that any such byte is seen here.
 * In OkHttp's own buffer it would be out of sight, and be taken for the next response.
 */
final class MeteredInput extends InputStream {
  /** Two carriage returns and line feeds, which end a head and a chunked body. */
  private static final int EMPTY_LINE = 0x0D0A0D0A;

  private final InputStream wire;

  /** If so, what waits on the wire is asked of the channel, and need not be asked twice. */
  private final boolean hasChannel;

  private final byte[] held = new byte[8192];
  private int start;
  private int end;

  /**
   * What is left of a body of known length. At 0 a read ends at an empty line, as all else does.
   */
  private long due;

  /** The last four bytes that have been looked at. */
  private int tail;

  MeteredInput(InputStream wire, boolean hasChannel) {
    this.hasChannel = hasChannel;
    this.wire = wire;
  }

  /** Says that a head has been read, and how long its body is, or -1 if that is not known. */
  void expect(long length) {
    due = Math.max(0, length);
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
    if (start == end) {
      if (due >= length) {
        int count = wire.read(into, offset, length);
        due -= Math.max(0, count);
        return count;
      }
      int count = wire.read(held);
      if (count < 0) {
        return -1;
      }
      start = 0;
      end = count;
    }
    int count = allowed(Math.min(length, end - start));
    System.arraycopy(held, start, into, offset, count);
    start += count;
    return count;
  }

  private int allowed(int most) {
    if (due > 0) {
      int count = (int) Math.min(most, due);
      due -= count;
      return count;
    }
    int last = tail;
    int count = 0;
    do {
      last = (last << 8) | (held[start + count++] & 0xFF);
    } while (count < most && last != EMPTY_LINE);
    tail = last == EMPTY_LINE ? 0 : last;
    return count;
  }

  @Override
  public int available() throws IOException {
    return (start < end || hasChannel) ? end - start : wire.available();
  }

  @Override
  public void close() throws IOException {
    wire.close();
  }
}
