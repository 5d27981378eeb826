package dev.belfry.transports;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.annotations.Events;
import dev.belfry.fixtures.Jvm;
import dev.belfry.fixtures.Waiting;
import dev.belfry.http.BodyException;
import dev.belfry.http.CallOptions;
import dev.belfry.http.CallTimeoutException;
import dev.belfry.http.ConnectionException;
import dev.belfry.http.EventStream;
import dev.belfry.http.HttpException;
import dev.belfry.http.HttpStatusException;
import dev.belfry.http.Resource;
import dev.belfry.http.ServerEvent;
import dev.belfry.http.Token;
import dev.belfry.http.interceptors.Cache;
import dev.belfry.http.interceptors.Integrity;
import dev.belfry.jackson.JacksonCodec;
import dev.belfry.testing.ManualClock;
import dev.belfry.transports.Feeds.Chunk;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.net.Socket;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Flow;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Streams of events, on every transport. */
class EventStreamTest extends WithTransport {
  private static final String SSE = "Content-Type: text/event-stream";
  private static final CallOptions NONE = CallOptions.none();

  private final BlockingQueue<Socket> sockets = new LinkedBlockingQueue<>();
  private final List<Throwable> reported = new CopyOnWriteArrayList<>();
  private RawServer raw;
  private Resource resource;

  private Feeds feeds(UnaryOperator<Resource.Builder> settings) {
    resource = resource(settings);
    resource.events().bus().onError(failure -> reported.add(failure.cause()));
    return FeedsClient.of(resource);
  }

  private Feeds feeds() {
    return feeds(builder -> builder);
  }

  /** Serves headers alone. The test writes the events. */
  private Feeds live(UnaryOperator<Resource.Builder> settings) throws IOException {
    raw =
        closing(
            new RawServer(
                (head, socket) -> {
                  RawServer.write(
                      socket, "HTTP/1.1 200 OK\n" + SSE + "\nTransfer-Encoding: chunked\n\n");
                  sockets.add(socket);
                }));
    return feeds(builder -> settings.apply(builder.baseUrl(raw.url())));
  }

  private Socket connection() {
    Waiting.until(() -> !sockets.isEmpty());
    return sockets.remove();
  }

  private static void send(Socket socket, String text) throws IOException {
    byte[] bytes = text.getBytes(UTF_8);
    socket
        .getOutputStream()
        .write((Integer.toHexString(bytes.length) + "\r\n" + text + "\r\n").getBytes(UTF_8));
  }

  private static <T> List<T> data(EventStream<T> stream) {
    List<T> all = new ArrayList<>();
    stream.forEach(event -> all.add(event.data()));
    return all;
  }

  private void awaitNoConnection() {
    Waiting.until(() -> raw.openConnections() == 0);
  }

  @Test
  void eventsAreTypedAndEndAtTheSentinel() {
    reply(
        200,
        "event: part\nid: 7\ndata: {\"n\":1}\n\ndata: {\"n\":\ndata: 2}\n\ndata: [DONE]\n\ndata: {\"n\":3}\n\n",
        SSE + "; charset=utf-8");
    reply(200, "[{\"n\":1}]\r\n \n[]", "Content-Type: application/x-ndjson");
    reply(204, "");
    Feeds feeds = feeds();

    assertThat(feeds.ask(new Chunk(0)))
        .containsExactly(
            new ServerEvent<>("part", new Chunk(1), "7"),
            new ServerEvent<>("message", new Chunk(2), "7"));
    assertThat(List.<Object>copyOf(data(feeds.lists())))
        .containsExactly(List.of(new Chunk(1)), List.of());
    assertThat(data(feeds.text(NONE))).isEmpty();
    assertThat(received().getHeaders().get("Accept")).startsWith("text/event-stream");
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n\n", "\r\r", "\r\n\r"})
  void eventIsHandedOverAtItsBlankLine(String end) throws IOException {
    try (EventStream<String> stream = live(builder -> builder).text(NONE)) {
      send(connection(), "data: now" + end);

      assertThat(stream.iterator().next().data()).isEqualTo("now");
    }
    awaitNoConnection();
  }

  @Test
  void timeoutCoversTheHeadersAndTheIdleTimeoutTheSilencesAfter() throws IOException {
    Feeds feeds =
        live(
            builder ->
                builder.timeout(Duration.ofMillis(1000)).idleTimeout(Duration.ofMillis(1300)));
    EventStream<String> stream = feeds.text(NONE);

    assertThatThrownBy(stream.iterator()::hasNext)
        .isInstanceOf(CallTimeoutException.class)
        .hasMessageContaining("idle for 1300 ms");
    assertThatThrownBy(stream.iterator()::hasNext)
        .as("it does not turn into an end")
        .isInstanceOf(CallTimeoutException.class);
    awaitNoConnection();
    resource.settings().baseUrl(closing(RawServer.saying("")).url());
    assertThatThrownBy(() -> feeds.text(NONE.timeout(Duration.ofMillis(100))))
        .hasMessageContaining("did not finish in 100 ms");
  }

  @Test
  void otherAnswersAreErrorsThatShowTheirBody() throws IOException {
    reply(429, "slow down", SSE);
    Feeds feeds = feeds(builder -> builder.token("sesame-sesame"));
    assertThatThrownBy(() -> feeds.text(NONE))
        .isInstanceOf(HttpStatusException.class)
        .hasMessageContaining("slow down");

    raw =
        closing(
            RawServer.saying(
                "HTTP/1.1 200 OK\nContent-Type: text/html\nContent-Length: 999\n\n<p>Sign in, sesame-sesame"));
    resource.settings().baseUrl(raw.url());
    assertThatThrownBy(() -> feeds.text(NONE))
        .isInstanceOf(BodyException.class)
        .hasMessageContainingAll("text/html", "<p>Sign in")
        .hasMessageNotContaining("sesame");
    awaitNoConnection();
  }

  @Test
  void unreadableDataFailsOnlyItsOwnEvent() {
    reply(200, "data: oops\n\ndata: null\n\ndata: {\"n\":2}\n\n", SSE);
    Iterator<ServerEvent<Chunk>> events = feeds().ask(new Chunk(0)).iterator();

    assertThatThrownBy(events::next)
        .isInstanceOf(BodyException.class)
        .hasMessageContaining("cannot be read as");
    assertThatThrownBy(events::next).isInstanceOf(BodyException.class);
    assertThat(events.next().data()).isEqualTo(new Chunk(2));
  }

  @Test
  void brokenConnectionIsNoQuietEnd() throws IOException {
    Iterator<ServerEvent<String>> events = live(builder -> builder).text(NONE).iterator();
    try (Socket socket = connection()) {
      send(socket, "data: 1\n\n");
      assertThat(events.next().data()).isEqualTo("1");
    }

    assertThatThrownBy(events::hasNext).isInstanceOf(ConnectionException.class);
  }

  @Test
  void closeFromAnotherThreadFreesTheReaderAndTheConnection() throws IOException {
    EventStream<String> stream = live(builder -> builder).text(NONE.reconnect());
    CompletableFuture<Void> reading = Waiting.onNewThread(() -> assertThat(data(stream)).isEmpty());
    send(connection(), ": still here\n");
    Waiting.untilBlockedIn("StreamParser");

    stream.close();

    reading.join();
    awaitNoConnection();
    assertThat(reported).isEmpty();
  }

  @Test
  void closingTheResourceFailsAStreamThatReadsOrWaitsToReconnect() throws IOException {
    Feeds feeds = live(builder -> builder);
    EventStream<String> waiting = feeds.text(NONE.reconnect());
    Socket first = connection();
    send(first, "retry: 3600000\ndata: 1\n\n");
    waiting.iterator().next();
    first.close();
    List<CompletableFuture<Void>> readers =
        Stream.of(waiting, feeds.text(NONE.reconnect()))
            .map(stream -> Waiting.onNewThread(() -> data(stream)))
            .toList();
    Waiting.until(() -> !reported.isEmpty());

    resource.close();

    assertThat(readers)
        .allSatisfy(
            reader ->
                assertThatThrownBy(reader::join).hasMessageContaining("its resource was closed"));
  }

  @Test
  void eventPastTheLimitIsRefusedBeforeItEnds() throws IOException {
    Iterator<ServerEvent<String>> events =
        live(builder -> builder).text(NONE.maxEventSize(100).reconnect()).iterator();
    Socket socket = connection();
    send(socket, "data: " + "x".repeat(100) + "\n\n");
    assertThat(events.next().data()).hasSize(100);

    send(socket, "data: " + "x".repeat(200));

    assertThatThrownBy(events::hasNext)
        .isInstanceOf(BodyException.class)
        .hasMessageContaining("more than 100 bytes");
    awaitNoConnection();
  }

  @Test
  void reconnectingResumesFromTheLastIdWithANewTokenUntil204() {
    reply(200, "retry: 1\nid: 1\ndata: a\n\nid: 2\n\nid: 3\ndata: cut", SSE);
    reply(503, "");
    reply(401, "");
    reply(200, "data: b\n\nid\n\n", SSE);
    reply(204, "");
    AtomicInteger tokens = new AtomicInteger();

    assertThat(
            feeds(builder -> builder.tokenSource(() -> Token.of("t" + tokens.incrementAndGet())))
                .watch("all", NONE.idempotent()))
        .containsExactly(
            new ServerEvent<>("message", "a", "1"), new ServerEvent<>("message", "b", "2"));

    assertThat(
            Stream.generate(this::received)
                .limit(5)
                .map(
                    request ->
                        request.getHeaders().get("Last-Event-ID")
                            + " "
                            + request.getHeaders().get("Authorization")
                            + " "
                            + request.getBody().utf8()))
        .containsExactly(
            "null Bearer t1 all",
            "2 Bearer t1 all",
            "2 Bearer t1 all",
            "2 Bearer t2 all",
            "null Bearer t2 all");
    assertThat(reported).singleElement().isInstanceOf(HttpStatusException.class);
  }

  @Test
  void reconnectingOutlastsAnOutageOfTheTokenSource() {
    reply(200, "retry: 1\ndata: a\n\n", SSE);
    reply(401, "");
    reply(200, "data: b\n\n", SSE);
    reply(204, "");
    AtomicInteger asked = new AtomicInteger();
    Feeds feeds =
        feeds(
            builder ->
                builder.tokenSource(
                    () -> {
                      if (asked.incrementAndGet() == 2)
                        throw new UncheckedIOException(new IOException("down"));
                      return Token.of("t" + asked.get());
                    }));

    assertThat(data(feeds.text(NONE.reconnect()))).containsExactly("a", "b");
    assertThat(reported).isNotEmpty();
  }

  @Test
  void reconnectingWaitsAsLongAsARefusalAsks() {
    reply(200, "retry: 1\ndata: a\n\n", SSE);
    reply(429, "", "Retry-After: 3600");
    reply(204, "");
    ManualClock clock = new ManualClock();
    Instant start = clock.instant();
    EventStream<String> stream = feeds(builder -> builder.clock(clock)).text(NONE.reconnect());
    CompletableFuture<Void> reading = Waiting.onNewThread(() -> data(stream));

    Waiting.until(
        () -> {
          clock.advance(reported.isEmpty() ? Duration.ofMillis(1) : Duration.ofMinutes(1));
          return reading.isDone();
        });

    reading.join();
    assertThat(clock.instant()).isAfter(start.plusSeconds(3600));
  }

  @Test
  void bodyThatIsNoGzipIsNotAskedForAgain() {
    reply(200, "retry: 1\ndata: a\n\n", SSE, "Content-Encoding: gzip");

    assertThatThrownBy(() -> data(feeds().text(NONE.reconnect())))
        .isInstanceOf(BodyException.class);
  }

  @Test
  void sentinelEndsAStreamThatTheServerKeepsOpen() throws IOException {
    EventStream<Chunk> stream = live(builder -> builder).ask(new Chunk(0));
    send(connection(), "data: [DONE]\n\n");

    assertThat(data(stream)).isEmpty();
    awaitNoConnection();
    assertThat(reported).isEmpty();
  }

  @Test
  void connectionIsUsedAgainAfterTheSentinel() {
    Feeds feeds = feeds();
    for (int i = 0; i < 5; i++) {
      reply(200, "data: [DONE]\n\n" + ": more\n".repeat(2000), SSE);
      assertThat(data(feeds.ask(new Chunk(0)))).isEmpty();
    }

    assertThat(Stream.generate(this::received).limit(5))
        .anyMatch(request -> request.getExchangeIndex() > 0);
  }

  @Test
  void limitHoldsForALineThatArrivesWhole() {
    reply(200, "event: " + "x".repeat(500) + "\ndata: a\n\n", SSE);

    assertThatThrownBy(() -> data(feeds().text(NONE.maxEventSize(100))))
        .hasMessageContaining("more than 100 bytes");
  }

  @Test
  void postIsNotRepeatedUnlessItIsIdempotent() {
    reply(200, "retry: 1\ndata: a\n\n", SSE);

    assertThat(data(feeds().watch("all", NONE))).containsExactly("a");
    assertThat(server.getRequestCount()).isOne();
  }

  @Test
  void reconnectingGivesUpOnARefusalOrAfterItsAttempts() {
    Feeds feeds = feeds();
    for (int status : new int[] {404, 502}) {
      reply(200, "retry: 0\ndata: a\n\n", SSE);
      IntStream.range(0, status == 404 ? 1 : 2).forEach(attempt -> reply(status, ""));

      assertThatThrownBy(() -> data(feeds.text(NONE.reconnect(2))))
          .isInstanceOf(HttpStatusException.class)
          .hasMessageContaining("" + status);
    }
    assertThat(server.getRequestCount()).isEqualTo(5);
  }

  @Test
  void cachePassesItByAndWhatNeedsAWholeBodyRefusesIt() {
    reply(200, "data: a\n\n", SSE, "Cache-Control: max-age=600");
    reply(200, "data: b\n\n", SSE, "Cache-Control: max-age=600");
    Feeds feeds = feeds(builder -> builder.use(Cache.inMemory(1 << 20)).use(Integrity.create()));

    assertThat(List.of(data(feeds.text(NONE)), data(feeds.text(NONE))))
        .containsExactly(List.of("a"), List.of("b"));
    assertThatThrownBy(() -> feeds.text(NONE.integrity("sha256-AAAA")))
        .isInstanceOf(BodyException.class)
        .hasMessageContaining("has no whole body");
    assertThat(server.getRequestCount()).isEqualTo(2);
  }

  @Events("chat")
  interface Chat {
    void text(String text);

    void chunk(Chunk chunk);

    void priced(String item, BigDecimal price, Optional<String> note);

    void done();

    String ask(String what, OptionalInt limit);
  }

  @Test
  void streamFeedsASchema() {
    reply(
        200,
        """
        event: chat.text\ndata: "hello"\n
        event: ping\ndata: 1\n
        event: chat.chunk\ndata: nonsense\n
        event: chat.chunk\ndata: {"n":2}\n
        event: chat.priced\ndata: {"price":1}\n
        event: chat.priced\ndata: {"item":"tea","price":0.10000000000000000001,"more":1}\n
        event: chat.ask\ndata: {"what":"time"}\n
        event: chat.done\ndata:\n
        """,
        SSE);
    EventStreamTest_ChatEmitter chat = EventStreamTest_ChatEmitter.create();
    List<String> heard = new ArrayList<>();
    chat.on("**", event -> heard.add(event.toString()));
    chat.bus().onError(failure -> heard.add("unreadable " + failure.eventName()));
    EventStream<String> stream = feeds().text(NONE);

    stream.feed(chat);

    assertThat(heard)
        .containsExactly(
            "chat.text[\"hello\"]",
            "unreadable chat.chunk",
            "chat.chunk[Chunk[n=2]]",
            "unreadable chat.priced",
            "chat.priced[tea, 0.10000000000000000001, Optional.empty]",
            "chat.ask[time, OptionalInt.empty]",
            "chat.done[]");
    assertThat(stream.skipped()).isOne();
  }

  /** Notes its signals. */
  static class Taker<T> implements Flow.Subscriber<T> {
    final List<Object> signals = new CopyOnWriteArrayList<>();
    volatile Flow.Subscription subscription;

    @Override
    public void onSubscribe(Flow.Subscription given) {
      subscription = given;
    }

    @Override
    public void onNext(T item) {
      signals.add(item);
    }

    @Override
    public void onError(Throwable failure) {
      signals.add(failure);
    }

    @Override
    public void onComplete() {
      signals.add("complete");
    }
  }

  @Test
  void subscriberHoldsTheServerBackAndCancels() throws IOException {
    Taker<String> taker = new Taker<>();
    live(builder -> builder).data().subscribe(taker);
    Socket socket = connection();
    AtomicInteger sent = new AtomicInteger();
    CompletableFuture<Void> writer =
        Waiting.onNewThread(
            () ->
                assertThatThrownBy(
                        () -> {
                          while (sent.incrementAndGet() < 2000) {
                            send(socket, "data: " + "x".repeat(100_000) + "\n\n");
                          }
                        })
                    .as("the cancel, long before 200 MB are sent")
                    .isInstanceOf(IOException.class));

    taker.subscription.request(2);
    Waiting.until(() -> taker.signals.size() == 2);
    Waiting.untilBlockedIn("StreamPublisher$");
    Waiting.until(() -> sent.get() > 3);
    taker.subscription.cancel();

    writer.join();
    assertThat(taker.signals).hasSize(2);
  }

  @SuppressWarnings("unchecked") // Throws a checked exception undeclared, as Kotlin does.
  private static <X extends Throwable> RuntimeException undeclared(Throwable failure) throws X {
    throw (X) failure;
  }

  @Test
  void subscriberThatThrowsACheckedExceptionIsReportedAndCancelled() throws IOException {
    IOException failure = new IOException("full");
    Taker<String> taker =
        new Taker<>() {
          @Override
          public void onNext(String item) {
            throw undeclared(failure);
          }
        };
    live(builder -> builder).data().subscribe(taker);
    taker.subscription.request(1);

    send(connection(), "data: a\n\n");

    awaitNoConnection();
    Waiting.until(() -> reported.contains(failure));
  }

  @Test
  void checkedExceptionOfAnInterceptorFailsTheCall() {
    IOException failure = new IOException("offline");
    Feeds feeds =
        feeds(
            builder ->
                builder.use(
                    (request, chain) -> {
                      throw undeclared(failure);
                    }));

    assertThatThrownBy(() -> feeds.text(NONE)).isInstanceOf(HttpException.class).hasCause(failure);
    assertThatThrownBy(resource.get("/").sendAsync()::join).hasCauseInstanceOf(HttpException.class);
  }

  @Test
  void eachSubscriberGetsACallAndItsEndOrFailure() {
    reply(200, "event: a\ndata: {\"n\":1}\n\n", SSE);
    reply(500, "");
    Flow.Publisher<ServerEvent<Chunk>> events = feeds().events();
    assertThat(server.getRequestCount()).isZero();
    Taker<ServerEvent<Chunk>> first = new Taker<>();
    Taker<ServerEvent<Chunk>> second = new Taker<>();

    events.subscribe(first);
    first.subscription.request(1);
    Waiting.until(() -> first.signals.size() == 2);
    events.subscribe(second);
    Waiting.until(() -> second.signals.size() == 1);

    assertThat(first.signals).containsExactly(new ServerEvent<>("a", new Chunk(1), ""), "complete");
    assertThat(second.signals.get(0)).isInstanceOf(HttpStatusException.class);
  }

  /** Reads a million events from a server of its own. */
  static final class Million {
    public static void main(String[] args) throws IOException {
      byte[] thousand =
          ("id: 1\ndata: {\"n\":1,\"padding\":\"" + "x".repeat(100) + "\"}\n\n")
              .repeat(1000)
              .getBytes(UTF_8);
      RawServer.Handler flood =
          (head, socket) -> {
            RawServer.write(
                socket,
                "HTTP/1.1 200 OK\n"
                    + SSE
                    + "\nContent-Length: "
                    + 1000L * thousand.length
                    + "\n\n");
            for (int i = 0; i < 1000; i++) {
              socket.getOutputStream().write(thousand);
            }
          };
      try (RawServer server = new RawServer(flood);
          Resource resource =
              Resource.builder()
                  .baseUrl(server.url())
                  .transport(Wire.underTest().create())
                  .codec(JacksonCodec.create())
                  .build()) {
        System.out.println(
            "Read "
                + StreamSupport.stream(resource.get("/").events(Chunk.class).spliterator(), false)
                    .mapToInt(event -> event.data().n())
                    .sum());
      }
    }
  }

  @Test
  @Tag("slow")
  void aMillionEventsPassUnderASmallHeap() throws Exception {
    assertThat(Jvm.run(List.of("-Xmx64m"), Million.class)).contains("Read 1000000");
  }
}
