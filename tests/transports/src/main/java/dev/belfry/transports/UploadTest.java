package dev.belfry.transports;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.http.ConnectionException;
import dev.belfry.http.Content;
import dev.belfry.http.HttpException;
import dev.belfry.http.Resource;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A server never takes part of an upload for the whole, and a source never holds a call up. */
class UploadTest extends WithTransport {
  private final CompletableFuture<String> wireBytes = new CompletableFuture<>();

  static InputStream failingAfter(int count) {
    return then(
        count,
        () -> {
          throw new IOException("disk gone");
        });
  }

  private interface Step {
    void take() throws IOException;
  }

  /** Gives some bytes, and then takes a step in place of ending. */
  private static InputStream then(int count, Step step) {
    return new SequenceInputStream(
        new ByteArrayInputStream(new byte[count]),
        new InputStream() {
          @Override
          public int read() throws IOException {
            step.take();
            return -1;
          }

          @Override
          public int read(byte[] into, int offset, int length) throws IOException {
            return read();
          }
        });
  }

  /** Makes a resource whose server reads until the connection ends, and never answers. */
  private Resource recording() throws IOException {
    RawServer raw =
        closing(
            new RawServer(
                (head, socket) -> {
                  java.io.ByteArrayOutputStream body = new java.io.ByteArrayOutputStream();
                  try {
                    socket.getInputStream().transferTo(body);
                  } finally {
                    wireBytes.complete(body.toString(UTF_8));
                  }
                }));
    return resource(builder -> builder.baseUrl(raw.url()));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void sourceThatThrowsBreaksTheConnection(boolean unchecked) throws IOException {
    InputStream source =
        unchecked ? then(300_000, () -> Integer.parseInt("disk gone")) : failingAfter(300_000);

    assertThatExceptionOfType(HttpException.class)
        .isThrownBy(recording().put("/").body(source)::send)
        .withMessageContaining("disk gone");

    assertThat(wireBytes.join()).doesNotEndWith("0\r\n\r\n");
  }

  @ParameterizedTest
  @ValueSource(ints = {299_999, 300_001})
  void sourceOfAnotherLengthThanDeclaredNeverArrivesWhole(int length) throws IOException {
    Content body = Content.of(new ByteArrayInputStream(new byte[length]), 300_000);

    assertThatThrownBy(recording().put("/").body(body)::send)
        .hasMessageContaining("300000 that were declared");

    assertThat(wireBytes.join().length()).isLessThan(300_000);
  }

  @Test
  void streamThatIsDeclaredEmptyMustBe() {
    Resource api = resource();
    reply(200, "");

    assertThatThrownBy(
            api.put("/").body(Content.of(new ByteArrayInputStream(new byte[5]), 0))::send)
        .hasMessageContaining("0 that were declared");
    api.put("/").body(Content.of(InputStream.nullInputStream(), 0)).send();

    assertThat(received().getHeaders().get("Content-Length")).isEqualTo("0");
    assertThat(server.getRequestCount()).isEqualTo(1);
  }

  @Test
  void sourceThatIsSlowToCloseHoldsUpNoTimeout() throws IOException {
    Semaphore mayClose = new Semaphore(0);
    InputStream endless =
        new ByteArrayInputStream(new byte[0]) {
          @Override
          public synchronized int read(byte[] into, int offset, int length) {
            return length;
          }

          @Override
          public void close() {
            mayClose.acquireUninterruptibly();
          }
        };
    RawServer deaf = closing(new RawServer((head, socket) -> mayClose.acquireUninterruptibly()));
    Resource api = resource(builder -> builder.baseUrl(deaf.url()).timeout(Duration.ofMillis(400)));

    try {
      for (var call : List.of(api.put("/").body(endless), api.get("/"))) {
        assertThat(call.sendAsync())
            .failsWithin(Duration.ofSeconds(10))
            .withThrowableThat()
            .withMessageContaining("did not finish");
      }
    } finally {
      mayClose.release(10);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void sourceThatStallsDoesNotOutlastTheTimeout(boolean async) throws IOException {
    Semaphore never = new Semaphore(0);
    Resource api = recording();
    api.settings().timeout(Duration.ofMillis(300));
    var call = api.post("/").part("file", then(10, never::acquireUninterruptibly));

    assertThatThrownBy(async ? call.sendAsync()::join : call::send)
        .hasMessageContaining("did not finish in 300 ms");

    assertThat(Thread.interrupted()).isFalse();
    never.release();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void serverThatRefusesAndClosesWithoutReadingIsHeard(boolean streamed) throws IOException {
    RawServer raw =
        closing(
            new RawServer(
                (head, socket) -> {
                  RawServer.write(
                      socket, "HTTP/1.1 403 No\nConnection: close\nContent-Length: 2\n\nno");
                  socket.close();
                }));
    byte[] big = new byte[20 << 20];
    var call = resource().post(raw.url()).body(streamed ? new ByteArrayInputStream(big) : big);

    try {
      assertThat(call.send().status()).isEqualTo(403);
    } catch (ConnectionException lost) {
      // The JDK's client gives the response up if its write fails first.
      assertThat(wire.isJdk()).as(lost.getMessage()).isTrue();
    }
  }
}
