package dev.belfry.http;

import java.io.IOException;
import java.io.InputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * Reads a response's body off the wire: decompressed, and in memory up to a limit or as a stream.
 */
final class Bodies {
  private Bodies() {}

  /**
   * Finishes receiving a response. A {@code limit} of -1 leaves the body a stream.
   *
   * @param progress told of each read from the transport, if anyone wants to know
   */
  static Response<Content> receive(
      Request request, Response<Content> sent, long limit, @Nullable Runnable progress)
      throws IOException {
    Content body = sent.content();
    if (progress != null && body.held() == null) {
      body = body.readFrom(() -> new Watched(sent.content().open(), progress));
    }
    Response<Content> response =
        Codings.undo(sent.withEncoded(sent.headers().withUtf8Values(), body));
    Content content = response.content();
    if (limit < 0 || (content.held() != null && content.length() <= limit)) {
      return response;
    }
    try (InputStream in = content.open()) {
      return response.withEncoded(
          response.headers(), Content.wrap(read(request, in, content.length(), limit), null));
    } catch (ZipException e) {
      throw new BodyException(
          request + " was answered with a body that is " + e.getMessage() + ".", e);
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

  private static final class Watched extends BlockInputStream {
    private final InputStream body;
    private final Runnable progress;

    Watched(InputStream body, Runnable progress) {
      this.body = body;
      this.progress = progress;
    }

    @Override
    int readSome(byte[] into, int offset, int length) throws IOException {
      int count = body.read(into, offset, length);
      progress.run();
      return count;
    }

    @Override
    public void close() throws IOException {
      body.close();
    }
  }
}
