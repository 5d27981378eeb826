package dev.belfry.http;

import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a response's body off the wire: decompressed, and in memory up to a limit or as a stream.
 */
final class Bodies {
  private Bodies() {}

  /** Finishes receiving a response. A {@code limit} of -1 leaves the body a stream. */
  static Response<Content> receive(Request request, Response<Content> response, long limit)
      throws IOException {
    Content content = response.content();
    Headers headers = response.headers();
    String encoding =
        headers.has("Content-Encoding")
            ? String.join(", ", headers.allValues("Content-Encoding"))
            : "";
    String remaining =
        encoding.isEmpty() ? "" : encoding.replaceFirst("(?i)(^|,)\\s*(x-)?gzip\\s*$", "");
    if (remaining.length() < encoding.length() && content.length() != 0) {
      headers = headers.without("Content-Length").without("Content-Encoding");
      headers = remaining.isEmpty() ? headers : headers.with("Content-Encoding", remaining);
      content = Content.of(new Gunzip(content.open()), -1);
    }
    if (limit < 0 || (content.held() != null && content.length() <= limit)) {
      return response.with(headers, content);
    }
    try (InputStream in = content.open()) {
      return response.with(headers, Content.wrap(read(request, in, content.length(), limit), null));
    } catch (java.util.zip.ZipException e) {
      throw new BodyException(request + " was answered with a body that is not valid gzip.", e);
    }
  }

  /** Reads a stream to its end, unless it has more than {@code limit} bytes. */
  static byte[] read(Request request, InputStream in, long length, long limit) throws IOException {
    if (length > limit) {
      throw tooLarge(request, limit);
    }
    // Asking for a known length spares a small body the default buffer.
    byte[] bytes = in.readNBytes((int) (length >= 0 ? length : limit));
    if (in.read() >= 0) {
      throw tooLarge(request, length >= 0 ? length : limit);
    }
    return bytes;
  }

  static BodyException tooLarge(Request request, long limit) {
    return new BodyException(
        request
            + " was answered with more than "
            + limit
            + " bytes. Raise maxBodySize(), or take the body as an InputStream.",
        null);
  }

  /** Closes a stream whose call already has its outcome, which a failure here must not replace. */
  static void closeQuietly(@Nullable InputStream stream) {
    try {
      if (stream != null) {
        stream.close();
      }
    } catch (IOException e) {
      System.getLogger("dev.belfry.http")
          .log(System.Logger.Level.WARNING, "A stream could not be closed.", e);
    }
  }

  /** Decompresses from the first read on, since that blocks, and takes an empty body as one. */
  private static final class Gunzip extends BlockInputStream {
    private final PushbackInputStream compressed;
    private @Nullable InputStream plain;

    Gunzip(InputStream compressed) {
      this.compressed =
          new PushbackInputStream(compressed) {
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
    int readSome(byte[] into, int offset, int length) throws IOException {
      if (plain == null) {
        plain =
            compressed.available() == 0
                ? InputStream.nullInputStream()
                : new GZIPInputStream(compressed, 8192);
      }
      return plain.read(into, offset, length);
    }

    @Override
    public void close() throws IOException {
      try (compressed) {
        if (plain != null) {
          plain.close();
        }
      }
    }
  }
}
