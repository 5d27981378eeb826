package dev.belfry.acceptance.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.annotations.Events;
import dev.belfry.events.Bus;
import dev.belfry.fixtures.Waiting;
import dev.belfry.http.BodyException;
import dev.belfry.http.CallOptions;
import dev.belfry.http.Content;
import dev.belfry.http.EventStream;
import dev.belfry.http.Headers;
import dev.belfry.http.Resource;
import dev.belfry.http.Response;
import dev.belfry.testing.ManualClock;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The same events, however the bytes are split. No codec is needed. */
class StreamParsingTest {
  private final Deque<InputStream> bodies = new ConcurrentLinkedDeque<>();
  private final ManualClock clock = new ManualClock();
  private final AtomicInteger timerLooks = new AtomicInteger();
  private final Resource resource =
      Resource.builder()
          .baseUrl("http://stream.test")
          .clock(new CountedClock())
          .transport(
              (request, exchange) ->
                  Response.of(
                      request,
                      bodies.isEmpty() ? 204 : 200,
                      Headers.none().with("Content-Type", "text/event-stream"),
                      bodies.isEmpty() ? Content.empty() : Content.of(bodies.remove(), -1)))
          .build();

  /** The manual clock, which counts how often the resource's timer reads it. */
  private final class CountedClock extends Clock {
    @Override
    public Instant instant() {
      Instant now = clock.instant();
      if (Thread.currentThread().getName().equals("belfry-http-timer")) {
        timerLooks.incrementAndGet();
      }
      return now;
    }

    @Override
    public ZoneId getZone() {
      return clock.getZone();
    }

    @Override
    public Clock withZone(ZoneId zone) {
      return clock.withZone(zone);
    }
  }

  @Events("door")
  interface Doors {
    void opened(String name);
  }

  @AfterEach
  void close() {
    resource.close();
  }

  private List<String> read(String stream, IntSupplier pieces, CallOptions options) {
    bodies.add(
        new ByteArrayInputStream(stream.getBytes(UTF_8)) {
          @Override
          public synchronized int read(byte[] into, int offset, int length) {
            return super.read(into, offset, Math.min(length, pieces.getAsInt()));
          }
        });
    List<String> events = new ArrayList<>();
    resource
        .get("/")
        .options(options)
        .events(String.class)
        .forEach(event -> events.add(event.name() + "=" + event.data()));
    return events;
  }

  private void check(String stream, List<String> expected) {
    Random random = new Random(stream.hashCode());
    for (IntSupplier pieces :
        List.<IntSupplier>of(
            () -> 1,
            () -> 2,
            () -> 1 + random.nextInt(9),
            () -> 1 + random.nextInt(20_000),
            () -> Integer.MAX_VALUE)) {
      assertThat(read(stream, pieces, CallOptions.none())).as(stream).isEqualTo(expected);
    }
  }

  @Test
  void outsideSamplesAreRead() {
    String folder = System.getProperty("conformance.dir", "");
    Assumptions.assumeFalse(folder.isEmpty(), "Pass -Dconformance.dir to run this test.");
    JsonNode samples = JsonMapper.shared().readTree(Path.of(folder, "event-streams.json"));

    assertThat(samples.size()).isPositive();
    samples.forEach(
        sample ->
            check(
                sample.get("stream").asString(),
                sample
                    .get("events")
                    .valueStream()
                    .map(event -> event.get("name").asString() + "=" + event.get("data").asString())
                    .toList()));
  }

  @Test
  void marksLineEndsAndLongLinesAreRead() {
    check(
        "\uFEFFdata: \u00e9\uD83D\uDD14\r\ndata\rdata:  two\n\n\uFEFFdata: no\n\nevent: lost\n\ndata:\n\n",
        List.of("message=\u00e9\uD83D\uDD14\n\n two", "message="));
    String long1 = "a".repeat(8186);
    String long2 = "b".repeat(50_000);
    check(
        "data:"
            + long1
            + "\r\n\r\n:"
            + long2
            + "\ndata:"
            + long2
            + "\ndata:"
            + long1
            + "\n\nevent:x\ndata:y\n\n",
        List.of("message=" + long1, "message=" + long2 + "\n" + long1, "x=y"));
  }

  @Test
  void limitIsOfTheDataHoweverManyLinesItHas() {
    assertThat(read("data: " + "x".repeat(16 << 20) + "\n\n", () -> 60_000, CallOptions.none()))
        .hasSize(1);
    assertThatThrownBy(
            () ->
                read(
                    "data: " + "x".repeat((16 << 20) + 1) + "\n\n",
                    () -> 60_000,
                    CallOptions.none()))
        .isInstanceOf(BodyException.class);
    assertThat(read("data\n".repeat(11) + "\n", () -> 1, CallOptions.none().maxEventSize(10)))
        .hasSize(1);
    assertThatThrownBy(
            () -> read("data\n".repeat(12), () -> 1, CallOptions.none().maxEventSize(10)))
        .isInstanceOf(BodyException.class);
  }

  /**
   * The timer looks again only while the pause lasts, so it has seen this time and gone on waiting.
   */
  private void awaitTimer() {
    int before = timerLooks.get();
    Waiting.until(() -> timerLooks.get() >= before + 3);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void feedReachesTypedListenersWhateverTheSeparators(boolean lenient) {
    Bus.Builder bus = Bus.builder().separators(":");
    var doors = StreamParsingTest_DoorsEmitter.of((lenient ? bus.lenient() : bus).build());
    List<String> heard = new ArrayList<>();
    doors.on().opened(heard::add);
    bodies.add(new ByteArrayInputStream("event: door.opened\ndata: front\n\n".getBytes(UTF_8)));

    resource.get("/").events(String.class).feed(doors);

    assertThat(heard).containsExactly("front");
  }

  @Test
  void pauseIsWhatTheServerAsksForAndDoublesWhileNothingComes() {
    Stream.of("retry: 5000\ndata: a\n\n", "", "")
        .forEach(body -> bodies.add(new ByteArrayInputStream(body.getBytes(UTF_8))));
    List<Instant> calls = new CopyOnWriteArrayList<>();
    resource.events().on("request.started", event -> calls.add(clock.instant()));
    EventStream<String> stream =
        resource.get("/").options(CallOptions.none().reconnect()).events(String.class);
    Thread reader = new Thread(() -> stream.forEach(event -> {}));
    reader.start();

    for (int seconds : new int[] {5, 10, 20}) {
      int before = calls.size();
      awaitTimer();
      clock.advance(Duration.ofMillis(800L * seconds - 1));
      awaitTimer();
      assertThat(calls).hasSize(before);
      clock.advance(Duration.ofMillis(400L * seconds + 1));
      Waiting.until(() -> calls.size() == before + 1);
    }

    Waiting.until(() -> !reader.isAlive());
  }
}
