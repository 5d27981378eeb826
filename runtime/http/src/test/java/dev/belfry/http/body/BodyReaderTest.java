package dev.belfry.http.body;

import static dev.belfry.http.Messages.get;
import static dev.belfry.http.Messages.headers;
import static dev.belfry.http.Messages.request;
import static dev.belfry.http.Messages.response;
import static dev.belfry.http.Messages.stream;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.http.Content;
import dev.belfry.http.Request;
import dev.belfry.http.Response;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;

class BodyReaderTest {
  private final Request request = get("https://a.test/");

  private Response<Content> receive(Content body, long limit, String... headers)
      throws IOException {
    return BodyReader.receive(request, response(request, 200, body, headers), limit, null);
  }

  private static Content gzip(String text) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(bytes)) {
      out.write(text.getBytes(UTF_8));
    }
    return Content.of(bytes.toByteArray());
  }

  @Test
  void limitCountsTheBytesAfterDecompression() throws IOException {
    Content packed = gzip("a".repeat(1000));

    assertThat(receive(packed, 1000, "Content-Encoding", "gzip").content().text()).hasSize(1000);
    assertThatThrownBy(() -> receive(packed, 999, "Content-Encoding", "gzip"))
        .hasMessageContaining("more than 999 bytes");
  }

  @Test
  void unknownCodingStaysInTheHeaderAndKeepsTheBodyFromBeingText() throws IOException {
    Response<Content> response = receive(gzip("x"), 100, "Content-Encoding", "br, identity, GZIP");

    assertThat(response.headers().allValues("Content-Encoding")).containsExactly("br");
    assertThat(response.content().bytes()).containsExactly('x');
    assertThatThrownBy(() -> response.content().text()).hasMessageContaining("'br'");
  }

  @Test
  void withNoLimitTheBodyStaysAStream() throws IOException {
    assertThat(receive(stream("abc", -1), -1).content().isRepeatable()).isFalse();
    assertThat(receive(stream("abc", -1), 3).content().isRepeatable()).isTrue();
  }
}
