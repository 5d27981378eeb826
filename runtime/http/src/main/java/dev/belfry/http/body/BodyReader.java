package dev.belfry.http.body;

import dev.belfry.http.BodyException;
import dev.belfry.http.Content;
import dev.belfry.http.Headers;
import dev.belfry.http.Request;
import dev.belfry.http.Response;
import dev.belfry.http.access.BodyBytes;
import dev.belfry.http.access.HttpAccess;
import dev.belfry.http.syntax.HeaderLines;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * Reads a response's body off the wire: decompressed, and in memory up to a limit or as a stream.
 */
public final class BodyReader {
  private BodyReader() {}

  /**
   * Finishes receiving a response. A {@code limit} of -1 leaves the body a stream.
   *
   * @param progress told of each read from the transport, if anyone wants to know
   */
  public static Response<Content> receive(
      Request request, Response<Content> sent, long limit, @Nullable Runnable progress)
      throws IOException {
    HttpAccess access = HttpAccess.get();
    Content body = sent.content();
    if (progress != null && access.bytes(body).held() == null) {
      body =
          access.content(
              access.bytes(body).readFrom(() -> new Watched(sent.content().open(), progress)));
    }
    List<Map.Entry<String, String>> reread = HeaderLines.rereadAsUtf8(sent.headers().lines());
    Response<Content> response =
        Codings.undo(
            access.withEncoded(
                sent, reread == null ? sent.headers() : Headers.received(reread), body));
    Content content = response.content();
    if (limit < 0 || (access.bytes(content).held() != null && content.length() <= limit)) {
      return response;
    }
    try (InputStream in = content.open()) {
      BodyBytes whole = BodyBytes.wrap(read(request, in, content.length(), limit), null);
      return access.withEncoded(response, response.headers(), access.content(whole));
    } catch (ZipException e) {
      throw new BodyException(
          request + " was answered with a body that is " + e.getMessage() + ".", e);
    }
  }

  /** Reads a stream to its end, unless it has more than {@code limit} bytes. */
  private static byte[] read(Request request, InputStream in, long length, long limit)
      throws IOException {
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

  public static BodyException tooLarge(Request request, long limit) {
    return new BodyException(
        request
            + " was answered with more than "
            + limit
            + " bytes. Raise maxBodySize(), or take the body as an InputStream.",
        null);
  }

  private static final class Watched extends BlockInputStream {
    private final InputStream body;
    private final Runnable progress;

    Watched(InputStream body, Runnable progress) {
      this.body = body;
      this.progress = progress;
    }

    @Override
    protected int readSome(byte[] into, int offset, int length) throws IOException {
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
