package dev.belfry.http.body;

import dev.belfry.http.Content;
import dev.belfry.http.Headers;
import dev.belfry.http.Response;
import dev.belfry.http.access.HttpAccess;
import dev.belfry.http.syntax.HeaderLines;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** Undoes a response's {@code Content-Encoding}. */
final class Codings {
  /** More layers than any server means to send, each of which would cost memory. */
  private static final int MOST_LAYERS = 4;

  private Codings() {}

  /** Undoes the last codings, as far as they are known. The header keeps the rest. */
  static Response<Content> undo(Response<Content> response) throws IOException {
    List<String> codings = HeaderLines.codings(response.headers().lines());
    if (codings.isEmpty() || response.content().length() == 0) {
      return response;
    }
    int left = codings.size();
    Content content = response.content();
    while (left > Math.max(0, codings.size() - MOST_LAYERS)
        && codings.get(left - 1).matches("(x-)?gzip|deflate")) {
      content = Content.of(new Inflating(content.open(), codings.get(--left)), -1);
    }
    if (left == codings.size()) {
      return response;
    }
    List<Map.Entry<String, String>> lines =
        new ArrayList<>(
            response.headers().without("Content-Length").without("Content-Encoding").lines());
    if (left > 0) {
      lines.add(Map.entry("Content-Encoding", String.join(", ", codings.subList(0, left))));
    }
    return HttpAccess.get().withEncoded(response, Headers.received(lines), content);
  }

  /** Decompresses from the first read on, since that blocks, and takes an empty body as one. */
  private static final class Inflating extends BlockInputStream {
    private final PushbackInputStream compressed;
    private final String coding;
    private @Nullable InputStream plain;
    private @Nullable Inflater inflater;

    Inflating(InputStream compressed, String coding) {
      this.coding = coding;
      this.compressed =
          new PushbackInputStream(compressed, 2) {
            /**
             * Before Java 23, a further gzip member is looked for only if this says there are
             * bytes.
             */
            @Override
            public int available() throws IOException {
              int next = read();
              if (next >= 0) {
                unread(next);
              }
              return next >= 0 ? 1 : 0;
            }
          };
    }

    @Override
    protected int readSome(byte[] into, int offset, int length) throws IOException {
      try {
        if (plain == null) {
          plain = open();
        }
        int count = plain.read(into, offset, length);
        if (count < 0) {
          compressed.available(); // Only a body that is read to its end gives its connection back.
        }
        return count;
      } catch (ZipException e) {
        ZipException named = new ZipException("not valid " + coding + " (" + e.getMessage() + ")");
        named.initCause(e);
        throw named;
      }
    }

    private InputStream open() throws IOException {
      byte[] start = compressed.readNBytes(2);
      compressed.unread(start);
      if (start.length == 0) {
        return InputStream.nullInputStream();
      }
      if (!coding.equals("deflate")) {
        return new GZIPInputStream(compressed, 8192);
      }
      // The standard asks for zlib's wrapping, which some servers leave out.
      boolean wrapped =
          start.length == 2
              && (start[0] & 0x0F) == 8
              && (((start[0] & 0xFF) << 8) | (start[1] & 0xFF)) % 31 == 0;
      inflater = new Inflater(!wrapped);
      return new InflaterInputStream(compressed, inflater, 8192);
    }

    @Override
    public void close() throws IOException {
      try (compressed) {
        if (plain != null) {
          plain.close();
        }
      } finally {
        if (inflater != null) {
          inflater.end();
        }
      }
    }
  }
}
