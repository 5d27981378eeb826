package dev.belfry.transports;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.fixtures.Waiting;
import dev.belfry.http.CallTimeoutException;
import dev.belfry.http.Content;
import dev.belfry.http.Response;
import dev.belfry.http.Transport;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class IdleTimeoutTest extends WithTransport {
  private static final Duration IDLE = Duration.ofMillis(500);

  /** Eight steps of this take longer than the idle timeout, and each is far inside it. */
  private static void pause() {
    LockSupport.parkNanos(Duration.ofMillis(80).toNanos());
  }

  private Api trickling(int bytes) throws IOException {
    RawServer raw =
        closing(
            new RawServer(
                (head, socket) -> {
                  RawServer.write(socket, "HTTP/1.1 200 OK\nContent-Length: 8\n\n");
                  for (int i = 0; i < bytes; i++) {
                    pause();
                    RawServer.write(socket, "x");
                  }
                }));
    return ApiClient.of(resource(builder -> builder.baseUrl(raw.url()).idleTimeout(IDLE)));
  }

  @Test
  void downloadThatKeepsMovingRunsOn() throws IOException {
    Api api = trickling(8);
    CompletableFuture<Void> whole = Waiting.onNewThread(() -> assertThat(api.text()).hasSize(8));

    assertThat(api.stream().readAllBytes()).hasSize(8);
    whole.join();
  }

  @Test
  void callThatStandsStillIsEnded() throws IOException {
    Api api = trickling(1);
    CompletableFuture<?> later = api.later();

    assertThatThrownBy(() -> api.stream().readAllBytes())
        .hasMessageContaining("was idle for 500 ms");
    assertThatThrownBy(later::join).hasCauseInstanceOf(CallTimeoutException.class);
  }

  @Test
  void readerThatTakesItsTimeIsNotIdle() throws IOException {
    reply(200, "ok");
    try (InputStream body = ApiClient.of(resource(builder -> builder.idleTimeout(IDLE))).stream()) {
      IntStream.range(0, 8).forEach(n -> pause());
      assertThat(body).hasContent("ok");
    }
  }

  @Test
  void itLiftsTheDefaultTimeoutButNotOneThatIsSet() {
    List<Duration> left = new ArrayList<>();
    Transport asking =
        (request, exchange) -> {
          left.add(exchange.timeLeft());
          return Response.of(request, 204, dev.belfry.http.Headers.none(), Content.empty());
        };
    Duration minute = Duration.ofMinutes(1);

    resource(builder -> builder.transport(asking).idleTimeout(IDLE)).get("/").send();
    resource(builder -> builder.transport(asking).timeout(minute).idleTimeout(IDLE))
        .get("/")
        .send();

    assertThat(left.get(0)).isGreaterThan(Duration.ofDays(365));
    assertThat(left.get(1)).isLessThanOrEqualTo(minute);
  }
}
