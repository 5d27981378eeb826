package dev.belfry.transports;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.belfry.codec.DataType;
import dev.belfry.fixtures.Log;
import dev.belfry.fixtures.Waiting;
import dev.belfry.http.BodyException;
import dev.belfry.http.CallOptions;
import dev.belfry.http.ErrorEventException;
import dev.belfry.http.EventStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import mockwebserver3.MockWebServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A stream that has failed never looks like one that has succeeded. */
class StreamEndTest extends WithTransport {
  private static final String SSE = "Content-Type: text/event-stream";
  private static final String FIRST = "data: {\"n\":1}\n\n";

  @RegisterExtension final Log log = new Log();
  private final List<Integer> heard = new ArrayList<>();

  private void read(EventStream<Feeds.Chunk> stream) {
    stream.forEach(event -> heard.add(event.data().n()));
  }

  private EventStream<Feeds.Chunk> strict(String body) {
    reply(200, body, SSE);
    return FeedsClient.of(resource()).strict();
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n\ndata: [DONE]\n\n", "\n", ""})
  void eventThatMeansFailureThrowsWithItsData(String rest) {
    EventStream<Feeds.Chunk> stream = strict(FIRST + "event: overloaded\ndata: {\"n\":529}" + rest);

    assertThatExceptionOfType(ErrorEventException.class)
        .isThrownBy(() -> read(stream))
        .withMessageContainingAll("overloaded", "529")
        .extracting(
            ErrorEventException::event, ErrorEventException::data, e -> e.data(Feeds.Chunk.class))
        .containsExactly("overloaded", "{\"n\":529}", new Feeds.Chunk(529));
    assertThat(heard).containsExactly(1);
    assertThatExceptionOfType(ErrorEventException.class).isThrownBy(stream.iterator()::hasNext);
  }

  @Test
  void failureNeedsNoDataIsNotReconnectedAfterAndFreesTheConnection() throws IOException {
    RawServer raw =
        closing(
            new RawServer(
                (head, socket) -> {
                  RawServer.write(socket, "HTTP/1.1 200 OK\n" + SSE + "\n\nevent: error\n\n");
                }));
    var stream =
        resource()
            .get(raw.url())
            .options(CallOptions.none().failOn("error").reconnect())
            .events(Feeds.Chunk.class);

    assertThatExceptionOfType(ErrorEventException.class).isThrownBy(() -> read(stream));
    Waiting.until(() -> raw.openConnections() == 0);
    assertThat(raw.requests()).isOne();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "data: [DO", "data: {\"n\":2}\n"})
  void streamThatEndsWithoutItsSentinelThrows(String rest) {
    assertThatExceptionOfType(BodyException.class)
        .isThrownBy(() -> read(strict(FIRST + rest)))
        .withMessageContaining("ended without its '[DONE]'");
    assertThat(heard).containsExactly(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n\n", "\n", ""})
  void sentinelCountsWithoutItsEmptyLine(String rest) {
    read(strict(FIRST + "data: [DONE]" + rest));
    assertThat(heard).containsExactly(1);
  }

  @Test
  void reconnectingThatIsEndedBeforeTheSentinelThrows() {
    reply(200, "retry: 1\n" + FIRST, SSE);
    reply(204, "");
    var stream =
        resource()
            .get("/")
            .options(CallOptions.none().until("[DONE]").reconnect())
            .events(Feeds.Chunk.class);

    assertThatExceptionOfType(BodyException.class).isThrownBy(() -> read(stream));
    assertThat(stream.status()).isEqualTo(204);
  }

  @Test
  void subscriberIsToldAndAnErrorThatIsNotNamedIsPointedOut() {
    reply(200, "data:\n\nevent: error\ndata: {\"n\":0}\n\n", SSE);
    var publisher =
        resource()
            .get("/")
            .options(CallOptions.none().until("[DONE]"))
            .publishData(DataType.of(Feeds.Chunk.class));
    var relay = new EventStreamTest.Taker<Feeds.Chunk>();

    publisher.subscribe(relay);
    relay.subscription.request(9);

    Waiting.until(() -> relay.signals.size() == 2);
    assertThat(relay.signals.get(1)).asString().contains("last event was 'error'", "failOn");
    assertThat(log.messages()).singleElement().asString().contains("failOn");
  }

  @Test
  void emptyDataIsAKeepAliveUnlessTheStreamIsOfText() {
    String body = "id: 1\ndata: \n\n" + FIRST + "data:\ndata:\n\ndata: [DONE]\n\n";
    read(strict(body));
    reply(200, body, SSE);

    assertThat(heard).containsExactly(1);
    assertThat(resource().get("/").events(String.class)).hasSize(4);
  }

  @Test
  void feedOnAnotherOriginResumesFromItsLastId() throws IOException {
    MockWebServer other = start(new MockWebServer());
    IntStream.range(0, 2).forEach(n -> reply(307, "", "Location: " + url(other)));
    other.enqueue(response(200, "retry: 1\nid: 7\n" + FIRST, SSE));
    other.enqueue(response(204, ""));

    read(
        resource(builder -> builder.header("Accept", "application/json"))
            .get("/")
            .options(CallOptions.none().reconnect())
            .events(Feeds.Chunk.class));

    received(other);
    okhttp3.Headers resumed = received(other).getHeaders();
    assertThat(resumed.get("Last-Event-ID")).isEqualTo("7");
    assertThat(resumed.get("Accept")).startsWith("text/event-stream");
  }

  @ParameterizedTest
  @CsvSource({"application/json, text/event-stream", "application/x-ndjson, application/x-ndjson"})
  void acceptOfTheResourceOrTheInterfaceCountsOnlyIfItNamesAStream(String given, String sent) {
    reply(200, "", SSE);

    FeedsClient.of(resource(builder -> builder.header("Accept", given))).strict().close();

    assertThat(received().getHeaders().get("Accept")).startsWith(sent);
  }

  @Test
  void streamGivesItsStatusAndHeaders() {
    reply(201, "", SSE, "Mcp-Session-Id: 7");

    try (var stream = resource().get("/").events(String.class)) {
      assertThat(stream.status()).isEqualTo(201);
      assertThat(stream.headers().firstValue("mcp-session-id")).contains("7");
    }
  }
}
