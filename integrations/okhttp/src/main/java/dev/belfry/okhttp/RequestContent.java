package dev.belfry.okhttp;

import dev.belfry.http.Content;
import java.io.IOException;
import java.io.InputStream;
import okhttp3.MediaType;
import okhttp3.RequestBody;
import okio.BufferedSink;
import okio.Okio;
import okio.Source;
import org.jspecify.annotations.Nullable;

/** A request's body as OkHttp takes it. */
final class RequestContent extends RequestBody {
  private final Content content;
  private boolean opened;

  RequestContent(Content content) {
    this.content = content;
  }

  /** The request has the header already, which OkHttp would replace with this. */
  @Override
  public @Nullable MediaType contentType() {
    return null;
  }

  @Override
  public long contentLength() {
    return content.length();
  }

  @Override
  public boolean isOneShot() {
    return !content.isRepeatable();
  }

  boolean isOpened() {
    return opened;
  }

  @Override
  public void writeTo(BufferedSink sink) throws IOException {
    opened = true;
    try (InputStream in = content.open();
        Source source = Okio.source(in)) {
      sink.writeAll(source);
    }
  }
}
