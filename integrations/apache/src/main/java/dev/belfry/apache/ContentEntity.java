package dev.belfry.apache;

import dev.belfry.http.Content;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.apache.hc.core5.http.io.entity.AbstractHttpEntity;

/** A request's body as Apache takes it. */
final class ContentEntity extends AbstractHttpEntity {
  private final Content content;

  ContentEntity(Content content) {
    super((String) null, null);
    this.content = content;
  }

  @Override
  public InputStream getContent() throws IOException {
    return content.open();
  }

  @Override
  public void writeTo(OutputStream out) throws IOException {
    try (InputStream in = content.open()) {
      long written = in.transferTo(out);
      if (content.length() >= 0 && written != content.length()) {
        throw new IOException(
            "The body had "
                + written
                + " bytes, and not the "
                + content.length()
                + " that were declared.");
      }
    }
  }

  @Override
  public long getContentLength() {
    return content.length();
  }

  @Override
  public boolean isRepeatable() {
    return content.isRepeatable();
  }

  @Override
  public boolean isStreaming() {
    return false;
  }

  @Override
  public void close() {}
}
