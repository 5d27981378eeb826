package dev.belfry.transports;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.fixtures.Jvm;
import dev.belfry.fixtures.Waiting;
import dev.belfry.http.BodyException;
import dev.belfry.http.CallTimeoutException;
import dev.belfry.http.ConnectionException;
import dev.belfry.http.HttpException;
import dev.belfry.http.Interceptor;
import dev.belfry.http.Resource;
import dev.belfry.http.Transport;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.net.Socket;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** However a call ends early, it ends, and its connection goes with it. */
class AbortTest extends WithTransport {
  private static final String SILENCE = "";
  private static final String HALF_A_BODY = "HTTP/1.1 200 OK\nContent-Length: 100\n\nhalf";
  private static final String ENDLESS_BODY =
      "HTTP/1.1 200 OK\nTransfer-Encoding: chunked\n\n4\nhalf\n";

  private RawServer raw;
  private Resource resource;

  private Api stalledAfter(String text) throws IOException {
    raw = closing(RawServer.saying(text));
    resource = resource(builder -> builder.baseUrl(raw.url()).timeout(Duration.ofMinutes(5)));
    return ApiClient.of(resource);
  }

  private void awaitRequest() {
    Waiting.until(() -> raw.requests() > 0);
  }

  @AfterEach
  void noConnectionIsLeft() {
    Waiting.until(() -> raw == null || raw.openConnections() == 0);
  }

  @ParameterizedTest
  @ValueSource(strings = {SILENCE, HALF_A_BODY, ENDLESS_BODY})
  void timeoutCoversTheWholeCall(String text) throws IOException {
    Api api = stalledAfter(text);

    assertThatExceptionOfType(CallTimeoutException.class)
        .isThrownBy(api::hurried)
        .withMessageContaining("200 ms");
    assertThat(Thread.interrupted()).isFalse();
    resource.settings().timeout(Duration.ofMillis(100));
    assertThatThrownBy(api.later()::join).hasCauseInstanceOf(CallTimeoutException.class);
  }

  @Test
  void timeoutCoversAStreamedBody() throws IOException {
    Api api = stalledAfter(HALF_A_BODY);
    resource.settings().timeout(Duration.ofMillis(300));

    assertThatThrownBy(() -> api.stream().readAllBytes())
        .hasMessageContaining("did not finish in 300 ms");
  }

  @ParameterizedTest
  @ValueSource(strings = {SILENCE, HALF_A_BODY})
  void cancellingTheFutureAbortsTheExchange(String text) throws IOException {
    CompletableFuture<Api.User> call = stalledAfter(text).later();
    awaitRequest();

    assertThat(call.cancel(false)).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"false,false", "true,false", "true,true"})
  void interruptAbortsABlockedCallAndStaysSet(boolean bodyHasBegun, boolean streamed)
      throws IOException {
    Api api = stalledAfter(bodyHasBegun ? HALF_A_BODY : SILENCE);
    Thread caller = Thread.currentThread();
    InputStream stream = streamed ? api.stream() : null;
    Waiting.onNewThread(
        () -> {
          awaitRequest();
          caller.interrupt();
        });

    assertThatThrownBy(streamed ? stream::readAllBytes : api::text)
        .hasMessageContaining("interrupted");
    assertThat(Thread.interrupted()).isTrue();
  }

  @Test
  void interruptStaysSetWhenTheTransportTakesItForItsOwnAbort() {
    Transport clearing =
        (request, exchange) -> {
          CountDownLatch aborted = new CountDownLatch(1);
          exchange.onAbort(aborted::countDown);
          Thread.currentThread().interrupt();
          Waiting.await(aborted);
          Thread.interrupted();
          throw new InterruptedIOException();
        };
    Api api = ApiClient.of(resource(builder -> builder.transport(clearing)));

    assertThatThrownBy(api::text).hasMessageContaining("its thread was interrupted");
    assertThat(Thread.interrupted()).isTrue();
  }

  @Test
  void closingAStreamEarlyDropsItsConnection() throws IOException {
    try (InputStream stream = stalledAfter(ENDLESS_BODY).stream()) {
      assertThat(stream.readNBytes(4)).asString(UTF_8).isEqualTo("half");
    }
  }

  @Test
  void streamThatAnInterceptorDropsIsClosed() throws IOException {
    stalledAfter(ENDLESS_BODY);
    Interceptor failing =
        (request, chain) ->
            chain
                .proceed(request)
                .thenCompose(response -> CompletableFuture.failedFuture(new IOException("no")));

    assertThatExceptionOfType(HttpException.class)
        .isThrownBy(
            ApiClient.of(resource(builder -> builder.baseUrl(raw.url()).use(failing)))::stream);
  }

  @Test
  void oversizedBodyIsRefusedWithoutBeingRead() throws IOException {
    Api api = stalledAfter("HTTP/1.1 200 OK\nContent-Length: 67108865\n\n");
    assertThatExceptionOfType(BodyException.class)
        .isThrownBy(api::bytes)
        .withMessageContaining("67108864");

    stalledAfter(ENDLESS_BODY);
    assertThatThrownBy(
            resource(builder -> builder.baseUrl(raw.url()).maxBodySize(3)).get("/").sendAsync()
                ::join)
        .hasCauseInstanceOf(BodyException.class);
  }

  @Test
  void bodyThatBreaksOffIsAFailure() throws IOException {
    raw =
        closing(
            new RawServer(
                (head, socket) -> {
                  RawServer.write(socket, HALF_A_BODY);
                  socket.close();
                }));
    Api api = ApiClient.of(resource(builder -> builder.baseUrl(raw.url())));

    assertThatExceptionOfType(ConnectionException.class).isThrownBy(api::text);
    assertThatThrownBy(() -> api.stream().readAllBytes())
        .isInstanceOfAny(IOException.class, ConnectionException.class);
  }

  @Test
  void closingTheResourceAbortsItsCallsAndClosesIdleConnections() throws IOException {
    raw =
        closing(
            new RawServer(
                (head, socket) ->
                    RawServer.write(
                        socket, head.contains("/text") ? "HTTP/1.1 204 None\n\n" : "")));
    resource = resource(builder -> builder.baseUrl(raw.url()));
    Api api = ApiClient.of(resource);
    List<CompletableFuture<?>> calls = List.of(api.later(), Waiting.onNewThread(api::bytes));
    Waiting.until(() -> raw.requests() == 2);
    api.text();

    resource.close();

    assertThat(calls)
        .allSatisfy(
            call -> assertThatThrownBy(call::join).hasMessageContaining("its resource was closed"));
    assertThatIllegalStateException().isThrownBy(api::text);
  }

  @Test
  @Tag("slow")
  void gibibyteStreamsBothWaysUnderASmallHeap() throws Exception {
    assertThat(Jvm.run(List.of("-Xmx64m"), Gibibyte.class))
        .contains("1073741824 down, 1073741824 up");
  }

  static final class Gibibyte {
    private static final long SIZE = 1L << 30;

    public static void main(String[] args) throws IOException {
      java.nio.file.Path file = Files.createTempFile("belfry", ".bin");
      try (java.io.RandomAccessFile sparse = new java.io.RandomAccessFile(file.toFile(), "rw");
          RawServer server = new RawServer(Gibibyte::serve);
          Resource resource =
              Resource.builder()
                  .baseUrl(server.url())
                  .transport(Wire.underTest().create())
                  .timeout(Duration.ofSeconds(90))
                  .build();
          InputStream download = ApiClient.of(resource).stream()) {
        sparse.setLength(SIZE);
        System.out.println(
            download.transferTo(OutputStream.nullOutputStream())
                + " down, "
                + resource.put("/").body(file).send().body()
                + " up");
      } finally {
        Files.delete(file);
      }
    }

    private static void serve(String head, Socket socket) throws IOException {
      byte[] block = new byte[1 << 16];
      if (head.startsWith("GET")) {
        RawServer.write(socket, "HTTP/1.1 200 OK\nContent-Length: " + SIZE + "\n\n");
        for (long sent = 0; sent < SIZE; sent += block.length) {
          socket.getOutputStream().write(block);
        }
        return;
      }
      long received = 0;
      for (long blocks = SIZE / block.length; blocks > 0; blocks--) {
        received += socket.getInputStream().readNBytes(block, 0, block.length);
      }
      RawServer.write(
          socket,
          "HTTP/1.1 200 OK\nContent-Length: "
              + Long.toString(received).length()
              + "\n\n"
              + received);
    }
  }
}
