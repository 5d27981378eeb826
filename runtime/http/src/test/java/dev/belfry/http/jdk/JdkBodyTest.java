package dev.belfry.http.jdk;

import static dev.belfry.http.Messages.get;
import static dev.belfry.http.Messages.request;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.http.Request;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.Flow;
import org.junit.jupiter.api.Test;

class JdkBodyTest implements Flow.Subscription {
  private final Request request = get("https://a.test/");
  private long requested;
  private boolean cancelled;

  @Override
  public void request(long count) {
    requested += count;
  }

  @Override
  public void cancel() {
    cancelled = true;
  }

  private JdkBody body(long limit, String arrived) {
    JdkBody body = new JdkBody(request, -1, limit, () -> {}, content -> {});
    body.onSubscribe(this);
    body.onNext(List.of(ByteBuffer.wrap(arrived.getBytes(UTF_8))));
    return body;
  }

  @Test
  void bodyPastItsLimitIsCancelled() {
    assertThatThrownBy(body(2, "abc").getBody().toCompletableFuture()::join)
        .hasMessageContaining("more than 2 bytes");
    assertThat(cancelled).isTrue();
  }

  @Test
  void streamAsksForMoreOnlyAsItIsReadAndABreakIsNoEnd() throws IOException {
    JdkBody body = body(-1, "ab");

    assertThat(body.read()).isEqualTo('a');
    assertThat(requested).isEqualTo(4);
    body.onNext(List.of(ByteBuffer.wrap("c".getBytes(UTF_8))));
    body.onError(new IOException("reset"));
    assertThat(body.readNBytes(2)).as("what came before the break").asString(UTF_8).isEqualTo("bc");
    assertThat(requested).isEqualTo(5);
    assertThatThrownBy(body::readAllBytes).hasMessageContaining("broke off");
  }

  @Test
  void abortGoesAheadOfWhatHasBeenReadAhead() {
    JdkBody body = body(-1, "ab");

    body.abort();

    assertThatThrownBy(body::read).hasMessageContaining("aborted");
    assertThat(cancelled).isTrue();
  }
}
