package dev.belfry.transports;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.belfry.fixtures.Waiting;
import dev.belfry.http.ConnectionException;
import dev.belfry.http.Content;
import dev.belfry.http.Resource;
import dev.belfry.http.Transport;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** When a connection is used again, and when it must not be. */
class ReuseTest extends WithTransport {
  private static final String SIZED = "Content-Length: 2\n\nok";

  private final Set<Socket> connections = ConcurrentHashMap.newKeySet();
  private RawServer raw;

  /** Answers once on each connection, and drops it only when a second request comes. */
  private Resource closingLate(Transport transport, String response) throws IOException {
    return api(
        transport,
        (head, socket) -> {
          if (connections.add(socket)) {
            RawServer.write(socket, response);
          } else {
            socket.close();
          }
        });
  }

  private Resource api(Transport transport, RawServer.Handler handler) throws IOException {
    raw = closing(new RawServer(handler));
    return resource(builder -> builder.baseUrl(raw.url()).transport(transport));
  }

  static Stream<String> lastResponses() {
    return Stream.of(
            "HTTP/1.0 %s\nServer: BaseHTTP/0.6 Python/3.11.2\n",
            "HTTP/1.1 %s\nConnection: Upgrade, close\n",
            "HTTP/1.1 %s\nConnection: keep-alive\nConnection: CLOSE\n")
        .flatMap(
            head ->
                Stream.of(
                    head.formatted("200 OK") + SIZED,
                    head.formatted("200 OK") + "Content-Length: 0\n\n",
                    head.formatted("204 None") + "\n",
                    head.formatted("200 OK")
                        + (head.contains("1.0")
                            ? SIZED
                            : "Transfer-Encoding: chunked\n\n2\nok\n0\n\n")));
  }

  @ParameterizedTest
  @MethodSource("lastResponses")
  void connectionThatTheServerWillCloseIsClosedAndNotUsedAgain(String response) throws IOException {
    String body = response.contains("ok") ? "ok" : "";
    for (Transport transport : List.of(wire.create(), wire.onUsersClient())) {
      Resource api = closingLate(transport, response);

      for (int i = 0; i < 5; i++) {
        assertThat(api.post("/").send().body()).isEqualTo(body);
        assertThat(api.post("/").sendAsync().join().body()).isEqualTo(body);
      }

      assertThat(raw.requests()).isEqualTo(10);
      Waiting.until(() -> raw.openConnections() == 0);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "200 OK\nConnection: Upgrade, close\n" + SIZED,
        "204 None\nConnection: a, close\n\n"
      })
  void streamedBodyOfSuchAConnectionIsWhole(String response) throws IOException {
    Resource api = closingLate(wire.create(), "HTTP/1.1 " + response);

    for (int i = 0; i < 5; i++) {
      try (InputStream body = api.post("/").fetch(InputStream.class)) {
        assertThat(body).hasContent(response.endsWith("ok") ? "ok" : "");
      }
    }
  }

  @Test
  void streamedBodyCanBeReadOnTheThreadThatAnnouncesIt() throws IOException {
    RawServer sized = closing(RawServer.saying("HTTP/1.1 200 OK\n" + SIZED));
    Resource api = resource(builder -> builder.baseUrl(sized.url()).executor(Runnable::run));

    for (int i = 0; i < 50; i++) {
      assertThat(
              api.get("/")
                  .fetchAsync(InputStream.class)
                  .thenApply(body -> Content.of(body, 2).text()))
          .succeedsWithin(Duration.ofSeconds(20))
          .isEqualTo("ok");
    }
  }

  @Test
  void serverThatDroppedOneRequestIsSoonTrustedAgain() throws IOException {
    Resource api =
        api(
            wire.create(),
            (head, socket) -> {
              connections.add(socket);
              if (raw.requests() == 1) {
                socket.close();
              } else {
                RawServer.write(socket, "HTTP/1.1 200 OK\n" + SIZED);
              }
            });
    assertThatExceptionOfType(ConnectionException.class).isThrownBy(api.post("/")::send);

    IntStream.range(0, 300).forEach(n -> api.post("/").send());

    assertThat(connections).hasSize(wire.isJdk() ? 258 : 2);
  }

  @Test
  void oldServerWithNoNameCostsTheJdkOneCallAndTheOthersNone() throws IOException {
    Resource api = closingLate(wire.create(), "HTTP/1.0 200 OK\n" + SIZED);
    List<String> failures = new ArrayList<>();

    for (int i = 0; i < 20; i++) {
      try {
        api.post("/").send();
      } catch (ConnectionException e) {
        failures.add(e.getMessage());
      }
    }

    assertThat(failures).hasSize(wire.isJdk() ? 1 : 0).allMatch(text -> text.contains("HTTP/1.0"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "HTTP/1.1 200 OK\n" + SIZED,
        "HTTP/1.0 200 OK\nConnection: keep-alive\n" + SIZED,
        "HTTP/1.1 200 OK\nTransfer-Encoding: chunked\n\n2\nok\n0\nX-Trailer: 1\n\n"
      })
  void connectionThatLastsIsUsedAgain(String response) throws IOException {
    Assumptions.assumeFalse(wire.isJdk() && response.contains("Trailer"), "It reads no trailers.");
    Resource api =
        api(
            wire.create(),
            (head, socket) -> {
              connections.add(socket);
              RawServer.write(socket, response);
            });

    IntStream.range(0, 5).forEach(n -> assertThat(api.post("/").send().body()).isEqualTo("ok"));

    assertThat(connections).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "HTTP/1.1 200 OK\n" + SIZED,
        "HTTP/1.1 200 OK\nTransfer-Encoding: chunked\n\n2\nok\n0\n\n",
        "HTTP/1.1 204 None\n\n"
      })
  void bytesLeftOverAreNeverTakenForTheNextResponse(String response) throws IOException {
    for (String extra : List.of("junk", "HTTP/1.1 200 OK\nContent-Length: 5\n\nwrong")) {
      Resource api =
          api(wire.create(), (head, socket) -> RawServer.write(socket, response + extra));

      for (String method : List.of("GET", "POST", "POST", "GET")) {
        assertThat(api.call(method, "/").send().body())
            .isEqualTo(response.contains("204") ? "" : "ok");
      }

      assertThat(raw.requests()).isEqualTo(4);
    }
  }
}
