package dev.belfry.http.call;

import dev.belfry.http.Content;
import dev.belfry.http.Request;
import dev.belfry.http.access.BodyBytes;
import dev.belfry.http.access.HttpAccess;
import dev.belfry.http.body.BlockInputStream;
import dev.belfry.http.resource.ResourceThreads;
import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;

/**
 * A request's body as its transport reads it. It has its declared length or fails before its last
 * byte, so that no server takes a part of it for the whole.
 */
final class Upload extends BlockInputStream {
  /**
   * A body in memory that is larger may take long enough to send for the idle timeout to matter.
   */
  private static final int SENT_AT_ONCE = 1 << 16;

  private final InputStream source;
  private final long declared;
  private final CallState call;
  private long count;

  private Upload(InputStream source, long declared, CallState call) {
    this.source = source;
    this.declared = declared;
    this.call = call;
  }

  /** Returns a body that can be handed to a transport, which may be the same one. */
  static Content guard(Request request, CallState call, ResourceThreads threads) {
    HttpAccess access = HttpAccess.get();
    Content body = request.body();
    if (body.length() == 0 && !body.isRepeatable()) {
      // No transport would read it, so it is checked and closed here.
      try (InputStream none = new Upload(AbortableSource.of(body.open(), call, threads), 0, call)) {
        return access.content(BodyBytes.wrap(none.readAllBytes(), body.mediaType().orElse(null)));
      } catch (IOException e) {
        throw Objects.requireNonNullElseGet(
            call.abortIfDue(), () -> access.connectionFailed(request, e));
      }
    }
    if (body.length() == 0
        || (access.bytes(body).held() != null
            && (body.length() <= SENT_AT_ONCE || !call.hasIdleLimit()))) {
      return body;
    }
    return access.content(
        access
            .bytes(body)
            .readFrom(
                () ->
                    new Upload(
                        body.isRepeatable()
                            ? body.open()
                            : AbortableSource.of(body.open(), call, threads),
                        body.length(),
                        call)));
  }

  @Override
  protected int readSome(byte[] into, int offset, int length) throws IOException {
    int read = source.read(into, offset, length);
    count += Math.max(0, read);
    if (declared >= 0 && read < 0 && count < declared) {
      throw mismatch(Long.toString(count));
    }
    if (declared >= 0
        && read > 0
        && count >= declared
        && (count > declared || source.read() >= 0)) {
      throw mismatch("more");
    }
    call.progress();
    return read;
  }

  private IOException mismatch(String had) {
    return new IOException(
        "The body had " + had + " bytes, and not the " + declared + " that were declared.");
  }

  @Override
  public void close() throws IOException {
    source.close();
  }
}
