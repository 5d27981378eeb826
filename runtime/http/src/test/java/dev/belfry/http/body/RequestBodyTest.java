package dev.belfry.http.body;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.belfry.http.Content;
import dev.belfry.http.Resource;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RequestBodyTest {
  private final RequestBody body = new RequestBody(new BodyCodec(null));

  @BeforeEach
  void openTheValues() {
    Resource.builder();
  }

  @Test
  void formKeepsItsTypeWhereTheCallSaysJson() {
    body.addField("q", List.of("a b", "c"));
    Content form = body.toContent(Optional.of("application/json"), Optional.empty());

    assertThat(form.text()).isEqualTo("q=a%20b&q=c");
    assertThat(form.mediaType()).hasValue("application/x-www-form-urlencoded");
  }

  @Test
  void partsUseTheBoundaryThatIsGiven() {
    body.addPart("n", 7);

    assertThat(body.toContent(Optional.of("multipart/mixed; boundary=B"), Optional.empty()).text())
        .isEqualTo("--B\r\nContent-Disposition: form-data; name=\"n\"\r\n\r\n7\r\n--B--\r\n");
  }

  @Test
  void secondKindOfBodyIsRefused() {
    body.addField("q", 1);

    assertThatIllegalArgumentException()
        .isThrownBy(() -> body.addPart("p", 1))
        .withMessageContaining("one body");
  }
}
