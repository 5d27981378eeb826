package dev.belfry.transports;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.fixtures.Ports;
import dev.belfry.fixtures.Waiting;
import dev.belfry.http.Call;
import dev.belfry.http.CallTimeoutException;
import dev.belfry.http.ConnectionException;
import dev.belfry.http.Resource;
import dev.belfry.http.Response;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import mockwebserver3.MockWebServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What servers do to connections, and what they send that is odd but not wrong. */
class ConnectionTest extends WithTransport {
  private static final String OK = "HTTP/1.1 200 OK\nContent-Length: 2\n\nok";
  private RawServer raw;

  private Resource api(RawServer.Handler handler) throws IOException {
    raw = closing(new RawServer(handler));
    return resource(builder -> builder.baseUrl(raw.url()));
  }

  private Resource saying(String response) throws IOException {
    return api(
        (head, socket) -> {
          RawServer.readBody(head, socket);
          RawServer.write(socket, response);
        });
  }

  @Test
  void pooledConnectionsThatTheServerHasClosedCostNoCall() throws IOException {
    // The JDK's client learns of a close on its own thread, a moment later.
    String method = wire.isJdk() ? "GET" : "POST";
    Resource api = saying(OK);
    for (String each : List.of("GET", method)) {
      Waiting.together(wire.isJdk() ? 1 : 3, thread -> api.get("/").send());
      int before = raw.requests();

      raw.dropConnections();

      IntStream.range(0, 3)
          .forEach(n -> assertThat(api.call(each, "/").send().body()).isEqualTo("ok"));
      assertThat(raw.requests()).isEqualTo(before + 3);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"GET", "POST"})
  void requestThatTheServerTookAndDroppedIsSentAgainOnlyIfThatIsHarmless(String method)
      throws IOException {
    Resource api =
        api(
            (head, socket) -> {
              if (raw.requests() == 2) {
                socket.close();
              } else {
                RawServer.write(socket, OK);
              }
            });
    api.get("/").send();

    if (method.equals("GET")) {
      assertThat(api.get("/").send().body()).isEqualTo("ok");
    } else {
      assertThatExceptionOfType(ConnectionException.class).isThrownBy(api.post("/")::send);
    }

    assertThat(raw.requests()).isEqualTo(method.equals("GET") ? 3 : 2);
  }

  @ParameterizedTest
  @ValueSource(ints = {408, 503})
  void statusIsNeverRetriedBehindTheCallersBack(int status) {
    reply(status, "", "Retry-After: 0");

    Response<String> response = resource().post("/").body("x").send();

    assertThat(response.status()).isEqualTo(status);
    assertThat(response.headers().allValues("Retry-After")).containsExactly("0");
    assertThat(server.getRequestCount()).isEqualTo(1);
  }

  @Test
  void connectionThatGoesSilentFailsOnlyOneCall() throws IOException {
    MockWebServer secure = start(Tls.server());
    AtomicInteger silentUpTo = new AtomicInteger();
    AtomicInteger connections = new AtomicInteger();
    int port = secure.getPort();
    java.net.ServerSocket relay =
        closing(new java.net.ServerSocket(0, 9, InetAddress.getLoopbackAddress()));
    Waiting.onNewThread(
        () -> {
          try {
            while (connections.get() < 9) {
              Socket client = closing(relay.accept());
              Socket origin = closing(new Socket(InetAddress.getLoopbackAddress(), port));
              int number = connections.incrementAndGet();
              Waiting.onNewThread(() -> pass(client, origin, () -> number > silentUpTo.get()));
              Waiting.onNewThread(() -> pass(origin, client, () -> number > silentUpTo.get()));
            }
          } catch (IOException over) {
            // The test has ended.
          }
        });
    Resource api =
        resource(
            builder ->
                builder
                    .baseUrl("https://127.0.0.1:" + relay.getLocalPort())
                    .transport(wire.trusting(Tls.BOTH_SIDES)));
    IntStream.range(0, 2).forEach(n -> secure.enqueue(response(200, "ok")));
    api.get("/").send();

    silentUpTo.set(connections.get());

    assertThatExceptionOfType(CallTimeoutException.class).isThrownBy(ApiClient.of(api)::hurried);
    assertThat(api.get("/").send().body()).isEqualTo("ok");
  }

  private static void pass(Socket from, Socket to, Supplier<Boolean> open) {
    byte[] block = new byte[8192];
    try {
      for (int count = from.getInputStream().read(block);
          count > 0;
          count = from.getInputStream().read(block)) {
        to.getOutputStream().write(block, 0, open.get() ? count : 0);
      }
    } catch (IOException ended) {
      // By either side.
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "0\n\n"})
  void noContentMarkedAsChunkedIsEmptyAndKeepsItsHeaders(String lastChunk) throws IOException {
    Resource api =
        saying("HTTP/1.1 204 None\nTransfer-Encoding: chunked\nETag: \"1\"\n\n" + lastChunk);

    for (Response<String> response :
        List.of(api.delete("/").send(), api.get("/").sendAsync().join(), api.get("/").send())) {
      assertThat(List.of(response.status(), response.body(), response.headers().allValues("ETag")))
          .containsExactly(204, "", List.of("\"1\""));
    }
  }

  @Test
  void longAndManyHeadersAreTaken() throws IOException {
    Resource api =
        saying(
            "HTTP/1.1 200 OK\nX-Long: "
                + "x".repeat(100_000)
                + "\n"
                + "X-Many: y\n".repeat(500)
                + "Content-Length: 2\n\nok");

    Response<String> response = api.get("/").send();

    assertThat(response.headers().firstValue("X-Long").orElseThrow()).hasSize(100_000);
    assertThat(response.headers().allValues("X-Many")).hasSize(500);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "HTTP/1.1 100 Continue\n\nHTTP/1.1 103 Early Hints\nLink: </a>\n\n" + OK,
        "HTTP/1.1 200\nContent-Length: 2\n\nok",
        "HTTP/1.1 200 OK\nContent-Length: 2\nContent-Length: 2\nX-Empty:\n\nok",
        "HTTP/1.1 200 OK\nTransfer-Encoding: chunked\n\n2;note=1\nok\n0\n\n",
        "HTTP/1.0 200 OK\n\nok",
        "HTTP/1.1 200 OK\nConnection: close\n\nok"
      })
  void unusualResponseIsRead(String response) throws IOException {
    Resource api =
        api(
            (head, socket) -> {
              RawServer.write(socket, response);
              if (response.matches("(?s).*(HTTP/1.0|close).*")) {
                socket.close();
              }
            });

    assertThat(api.get("/").fetch(String.class)).isEqualTo("ok");
    assertThat(api.post("/").fetchAsync(String.class).join()).isEqualTo("ok");
  }

  @Test
  void getCarriesABodyOrSaysThatItCannot() throws IOException {
    Call call =
        api((head, socket) ->
                RawServer.write(
                    socket, OK.replace("\nok", "\n" + RawServer.readBody(head, socket))))
            .get("/")
            .body("hi");

    if (wire.prefersHttp2()) {
      assertThatThrownBy(call::send).hasMessageContaining("cannot send a GET with a body");
    } else {
      assertThat(call.send().body()).isEqualTo("hi");
    }
  }

  @Test
  void challengeWithNoHeaderIsJustAStatus() {
    reply(401, "who");
    assertThat(resource().get("/").send().body()).isEqualTo("who");
  }

  @Test
  void refusedConnectionSaysSo() throws IOException {
    Resource api = resource();
    String nobody = "http://127.0.0.1:" + Ports.reserve();

    assertThatExceptionOfType(ConnectionException.class)
        .isThrownBy(api.get(nobody)::send)
        .withMessageContaining("refused");
    assertThatThrownBy(api.get(nobody).sendAsync()::join).hasMessageContaining("refused");
  }
}
