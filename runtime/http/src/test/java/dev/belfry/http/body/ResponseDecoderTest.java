package dev.belfry.http.body;

import static dev.belfry.http.Messages.get;
import static dev.belfry.http.Messages.request;
import static dev.belfry.http.Messages.response;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.codec.Codec;
import dev.belfry.codec.DataType;
import dev.belfry.http.BodyException;
import dev.belfry.http.Content;
import dev.belfry.http.HttpStatusException;
import dev.belfry.http.Request;
import dev.belfry.http.Response;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ResponseDecoderTest {
  private static final DataType<Integer> NUMBER = DataType.of(Integer.class);

  private static final class Numbers implements Codec {
    @Override
    public String mediaType() {
      return "text/number";
    }

    @Override
    public byte[] encode(Object value, DataType<?> type) {
      return value.toString().getBytes(UTF_8);
    }

    @Override
    @SuppressWarnings("unchecked") // Only numbers are asked for.
    public <T> T decode(byte[] bytes, DataType<T> type) {
      return (T) Integer.valueOf(new String(bytes, UTF_8));
    }
  }

  private final Request request =
      get("https://a.test/n?pin=7391", "Authorization", "Bearer hunter22");
  private final ResponseDecoder decoder =
      new ResponseDecoder(new BodyCodec(new Numbers()), new Redactor(Set.of("pin")), request);

  private Response<Content> answer(int status, String body) {
    return response(request, status, Content.of(body));
  }

  @Test
  void emptyBodyIsNullOrEmptyOrAFailureAsTheCallerAsked() {
    assertThat(decoder.nullable(answer(200, " "), NUMBER)).isNull();
    assertThat(decoder.optional(answer(404, "gone"), NUMBER)).isEmpty();
    assertThatThrownBy(() -> decoder.required(answer(200, ""), NUMBER))
        .isInstanceOf(BodyException.class)
        .hasMessageContaining("no body");
  }

  @Test
  void failedStatusIsDecodedOnlyOnDemand() {
    assertThat(decoder.response(answer(500, "42"), NUMBER).body()).isNull();
    assertThatThrownBy(() -> decoder.required(answer(500, "42"), NUMBER))
        .isInstanceOfSatisfying(
            HttpStatusException.class,
            failure -> assertThat(failure.body(Integer.class)).isEqualTo(42));
  }

  @Test
  void messagesHoldNoSecretThatTheServerEchoes() {
    assertThatThrownBy(() -> decoder.required(answer(200, "hunter22 7391 password=abc"), NUMBER))
        .hasMessageContaining("*** *** password=***")
        .hasMessageNotContainingAny("hunter22", "7391", "abc")
        .hasNoCause();
  }

  @Test
  void onlyATypeThatIsNotRawNeedsACodec() {
    BodyCodec none = new BodyCodec(null);

    assertThat(none.accept(DataType.of(String.class)).lines()).isEmpty();
    assertThatIllegalStateException()
        .isThrownBy(() -> none.accept(NUMBER))
        .withMessageContaining("needs a codec");
  }
}
