package dev.belfry.http.streams;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.http.ServerEvent;
import dev.belfry.http.access.StreamSettings;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads server-sent events as the HTML standard says, or else one event from each line. It never
 * reads past the end of an event before it hands that over.
 */
final class StreamParser {
  private static final int BLOCK = 8192;

  /** What a line may have beside its data: a byte-order mark and a field's name. */
  private static final int ALLOWANCE = 16;

  private static final byte[] BOM = {(byte) 0xEF, (byte) 0xBB, (byte) 0xBF};
  private static final byte[] DATA = "data".getBytes(UTF_8);
  private static final byte[] EVENT = "event".getBytes(UTF_8);
  private static final byte[] ID = "id".getBytes(UTF_8);
  private static final byte[] RETRY = "retry".getBytes(UTF_8);

  /** An event is past the limit. */
  static final class TooLarge extends IOException {
    private static final long serialVersionUID = 1L;
  }

  private final InputStream in;
  private final boolean byLines;
  private final int limit;

  /** The names of the events that count even if they have no data. */
  private final List<String> failOn;

  private byte[] buffer = new byte[BLOCK];
  private int next;
  private int filled;
  private int lineStart;
  private int lineEnd;
  private boolean firstLine = true;
  private boolean afterCarriageReturn;

  private String name = "";
  private byte @Nullable [] data;
  private int dataLength;
  private String pendingId;
  private String lastId;
  private @Nullable Duration retry;

  StreamParser(InputStream in, boolean byLines, StreamSettings settings, String lastId) {
    this.in = in;
    this.byLines = byLines;
    this.limit = Math.min(settings.maxEventSize(), 1 << 30);
    this.failOn = settings.failOn();
    this.pendingId = lastId;
    this.lastId = lastId;
  }

  /** Returns the id in force at the end of the last whole event, with or without data. */
  String lastId() {
    return lastId;
  }

  /** Returns the pause that the server has asked for, if it has. */
  @Nullable Duration retry() {
    return retry;
  }

  /** Returns the next event, or null at the end. One that the end cuts short is left out. */
  @Nullable ServerEvent<byte[]> next() throws IOException {
    while (readLine()) {
      if (byLines && !isBlank()) {
        addData(lineStart);
      } else if (!byLines && lineStart < lineEnd) {
        readField();
        continue;
      }
      ServerEvent<byte[]> event = dispatch();
      if (event != null) {
        return event;
      }
    }
    return null;
  }

  /**
   * Returns the event that the end has cut short, if there is one. Its id and pause do not count.
   */
  @Nullable ServerEvent<byte[]> unfinished() throws TooLarge {
    if (next < filled && takeLine(filled, filled)) {
      Duration asked = retry;
      readField();
      retry = asked;
    }
    pendingId = lastId;
    return dispatch();
  }

  private @Nullable ServerEvent<byte[]> dispatch() {
    byte[] whole =
        data == null || data.length == dataLength ? data : Arrays.copyOf(data, dataLength);
    if (whole == null && failOn.contains(name)) {
      whole = new byte[0];
    }
    String called = name.isEmpty() ? "message" : name;
    lastId = pendingId;
    name = "";
    data = null;
    dataLength = 0;
    return whole == null ? null : new ServerEvent<>(called, whole, lastId);
  }

  private void readField() throws TooLarge {
    int colon = lineStart;
    while (colon < lineEnd && buffer[colon] != ':') {
      colon++;
    }
    int value = Math.min(colon + 1, lineEnd);
    value += value < lineEnd && buffer[value] == ' ' ? 1 : 0;
    if (startsLine(DATA, colon)) {
      addData(value);
    } else if (startsLine(EVENT, colon)) {
      name = text(value);
    } else if (startsLine(ID, colon)) {
      String id = text(value);
      pendingId = id.indexOf(0) < 0 ? id : pendingId;
    } else if (startsLine(RETRY, colon) && text(value).matches("[0-9]+")) {
      String millis = text(value).replaceFirst("^0+(?=.)", "");
      retry = Duration.ofMillis(millis.length() > 9 ? Integer.MAX_VALUE : Integer.parseInt(millis));
    }
  }

  private boolean startsLine(byte[] field, int end) {
    return Arrays.equals(buffer, lineStart, end, field, 0, field.length);
  }

  private String text(int from) {
    return new String(buffer, from, lineEnd - from, UTF_8);
  }

  private boolean isBlank() {
    int at = lineStart;
    while (at < lineEnd && (buffer[at] == ' ' || buffer[at] == '\t')) {
      at++;
    }
    return at == lineEnd;
  }

  private void addData(int from) throws TooLarge {
    int start = data == null ? 0 : dataLength + 1;
    int length = start + lineEnd - from;
    if (length > limit) {
      throw new TooLarge();
    }
    if (data == null) {
      data = Arrays.copyOfRange(buffer, from, lineEnd);
    } else {
      data = length <= data.length ? data : Arrays.copyOf(data, (int) Math.min(limit, 2L * length));
      data[dataLength] = '\n';
      System.arraycopy(buffer, from, data, start, lineEnd - from);
    }
    dataLength = length;
  }

  /** Finds the next line in the buffer, and tells whether there is one. */
  private boolean readLine() throws IOException {
    int scanned = 0;
    while (true) {
      if (afterCarriageReturn && next < filled) {
        afterCarriageReturn = false;
        next += buffer[next] == '\n' ? 1 : 0;
      }
      byte[] bytes = buffer;
      for (int at = next + scanned; at < filled; at++) {
        if (bytes[at] == '\n' || bytes[at] == '\r') {
          afterCarriageReturn = bytes[at] == '\r';
          return takeLine(at, at + 1);
        }
      }
      scanned = filled - next;
      if (scanned > limit + ALLOWANCE) {
        throw new TooLarge();
      }
      if (!fill()) {
        return byLines && next < filled && takeLine(filled, filled);
      }
    }
  }

  private boolean takeLine(int end, int following) throws TooLarge {
    if (end - next > limit + ALLOWANCE) {
      throw new TooLarge();
    }
    lineStart = next;
    lineEnd = end;
    next = following;
    if (firstLine && startsLine(BOM, Math.min(lineStart + BOM.length, end))) {
      lineStart += BOM.length;
    }
    firstLine = false;
    return true;
  }

  /** Moves the unfinished line to the start of a buffer that suits it, and reads once. */
  private boolean fill() throws IOException {
    int kept = filled - next;
    if (next > 0 || kept == buffer.length) {
      int size =
          kept < BLOCK / 2
              ? BLOCK
              : kept < buffer.length
                  ? buffer.length
                  : (int) Math.min(2L * kept, limit + ALLOWANCE + 1L);
      byte[] target = size == buffer.length ? buffer : new byte[size];
      System.arraycopy(buffer, next, target, 0, kept);
      buffer = target;
      next = 0;
      filled = kept;
    }
    int count = in.read(buffer, filled, buffer.length - filled);
    filled += Math.max(count, 0);
    return count >= 0;
  }
}
