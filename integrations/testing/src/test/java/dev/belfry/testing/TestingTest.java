package dev.belfry.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.annotations.Events;
import dev.belfry.events.Bus;
import dev.belfry.events.Event;
import dev.belfry.http.ConnectionException;
import dev.belfry.http.Content;
import dev.belfry.http.HttpStatusException;
import dev.belfry.http.Request;
import dev.belfry.http.Resource;
import dev.belfry.http.Response;
import dev.belfry.http.interceptors.Retry;
import dev.belfry.jackson.JacksonCodec;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

/** The module that users test with. */
class TestingTest {
  @Events("gate")
  interface Gate {
    void opened(String who, int number);

    void closed();
  }

  record Problem(String code) {}

  private final TestingTest_GateEmitter gate = TestingTest_GateEmitter.create();

  @Test
  void recorderWaitsForEachEventOnce() {
    try (EventRecorder heard = EventRecorder.on(gate.bus())) {
      gate.on("**", Event::stop);
      gate.emit().opened("a", 1);
      gate.emitAsync().opened("b", 2);
      gate.emitAsync().closed();

      assertThat(
              heard
                  .await(TestingTest_GatePayload.Opened.class, opened -> opened.number() == 2)
                  .who())
          .isEqualTo("b");
      assertThat(heard.await("gate.opened").args()).containsExactly("a", 1);
      assertThat(heard.await(TestingTest_GatePayload.Closed.class)).isNotNull();
      assertThat(heard.names()).containsExactly("gate.opened", "gate.opened", "gate.closed");
    }
    assertThat(gate.listenerCount("**")).isOne();
  }

  @Test
  void recorderThatWaitsInVainSaysWhatItHeard() {
    EventRecorder heard = EventRecorder.on(gate.bus()).waitingUpTo(Duration.ofMillis(10));
    gate.on().opened((who, number) -> Objects.checkIndex(number, 0));
    assertThatThrownBy(() -> gate.emit().opened("a", 1))
        .isInstanceOf(IndexOutOfBoundsException.class);
    heard.await("gate.opened");

    assertThatThrownBy(() -> heard.await("gate.opened"))
        .isInstanceOf(AssertionError.class)
        .hasMessageContainingAll(
            "No 'gate.opened' was heard within 10 ms",
            "gate.opened[a, 1] (already awaited)",
            "IndexOutOfBoundsException");
  }

  @Test
  void eventIsMadeWithNoBus() {
    TestEvent<TestingTest_GatePayload.Opened> made =
        TestEvent.of("gate.opened", new TestingTest_GatePayload.Opened(null, 1))
            .id("7")
            .attempt(3)
            .remote();
    Event<TestingTest_GatePayload.Opened> event = made.event();

    assertThat(
            List.of(
                event.toString(), event.id(), event.attempt(), event.isRemote(), event.segments()))
        .containsExactly("gate.opened[null, 1]", "7", 3, true, List.of("gate", "opened"));
    assertThat(made.wasStopped()).isFalse();
    event.stop();
    assertThat(made.wasStopped()).isTrue();
    assertThatIllegalArgumentException().isThrownBy(() -> TestEvent.of("gate.opened", "text"));
  }

  @Test
  void scriptAnswersInTurnAndKeepsEvenAStreamedBody() {
    ScriptedTransport server =
        new ScriptedTransport()
            .fail(new IOException("cut"))
            .replyJson(201, "{\"code\":\"\u00e9\"}");
    try (Resource api =
        Resource.builder()
            .baseUrl("https://shop.test")
            .transport(server)
            .codec(JacksonCodec.create())
            .build()) {
      assertThatThrownBy(() -> api.get("/a").send()).isInstanceOf(ConnectionException.class);
      assertThatThrownBy(server::assertFinished).isInstanceOf(AssertionError.class);
      Content upload =
          Content.of(new ByteArrayInputStream(new byte[] {'x'}), -1).withMediaType("text/plain");
      assertThat(api.post("/b").body(upload).fetchAsync(Problem.class).join())
          .isEqualTo(new Problem("\u00e9"));

      server.assertFinished();
      assertThatThrownBy(() -> api.get("/c").send())
          .isInstanceOf(AssertionError.class)
          .hasMessageContainingAll(
              "no answer for GET https://shop.test/c", "POST https://shop.test/b");
      assertThatThrownBy(server::assertFinished)
          .hasMessageContaining("no answer for [GET https://shop.test/c]");
    }
    Request post = server.requests().get(1);
    assertThat(
            List.of(
                post.body().text(),
                post.body().text(),
                post.headers().firstValue("Content-Type").orElseThrow()))
        .containsExactly("x", "x", "text/plain");
  }

  @Test
  void httpValuesAreMadeWithNoServer() {
    Request request = TestHttp.request("PUT", "https://shop.test/a?b=c");
    Response<Problem> found = TestHttp.response(200, new Problem("none"), "ETag: \"7\"");
    Response<Problem> moved = TestHttp.errorResponse(302, "elsewhere", "Location: /b");
    HttpStatusException refusal =
        TestHttp.statusException(JacksonCodec.create(), 409, "{\"code\":\"taken\"}");

    assertThat(List.of(request.method(), request.url().toString(), request.isForOwnOrigin()))
        .containsExactly("PUT", "https://shop.test/a?b=c", true);
    assertThat(List.of(found.body(), found.headers().firstValue("ETag").orElseThrow()))
        .containsExactly(new Problem("none"), "\"7\"");
    assertThat(moved.body()).isNull();
    assertThat(moved.content().text()).isEqualTo("elsewhere");
    assertThat(refusal.body(Problem.class)).isEqualTo(new Problem("taken"));
    assertThat(TestHttp.statusException(404, "").status()).isEqualTo(404);
    assertThatIllegalArgumentException().isThrownBy(() -> TestHttp.statusException(200, ""));
  }

  @Test
  void clockInAnotherZoneMovesWithTheFirst() {
    ManualClock clock = new ManualClock(Instant.EPOCH);
    Clock east = clock.withZone(ZoneOffset.ofHours(2));

    clock.advance(Duration.ofMinutes(1));

    assertThat(LocalTime.now(east)).isEqualTo(LocalTime.of(2, 1));
  }

  @Test
  void failuresIncludeThoseOfListenersThatAreStillRunning() {
    try (EventRecorder heard = EventRecorder.on(gate.bus())) {
      gate.on()
          .closed(
              () -> {
                LockSupport.parkNanos(50_000_000);
                throw new IllegalStateException("stuck");
              });
      gate.emitAsync().closed();
      heard.await("gate.closed");

      assertThat(heard.failures()).hasSize(1);
    }
  }

  @Test
  void failuresAreNotKnownWhileAnEventIsQueued() {
    ManualExecutor executor = new ManualExecutor();
    Bus bus = Bus.builder().executor(executor).build();
    EventRecorder heard = EventRecorder.on(bus).waitingUpTo(Duration.ofMillis(10));
    TestingTest_GateEmitter.of(bus).emitAsync().closed();

    assertThatThrownBy(heard::failures).hasMessageContaining("still queued");
    executor.runAll();
    assertThat(heard.failures()).isEmpty();
  }

  @Test
  void clockTakesACallPastItsPauses() {
    ManualClock clock = new ManualClock(Instant.EPOCH);
    ScriptedTransport server =
        new ScriptedTransport()
            .reply(503, "", "Retry-After: 20")
            .reply(
                200,
                "caf\u00e9",
                "Content-Type: text/plain; charset=ISO-8859-1",
                "Content-Length: 4");
    try (Resource api =
        Resource.builder()
            .baseUrl("https://shop.test")
            .transport(server)
            .clock(clock)
            .use(Retry.withBackoff())
            .build()) {
      assertThat(
              clock.advanceUntilDone(api.get("/").fetchAsync(String.class), Duration.ofSeconds(5)))
          .isEqualTo("caf\u00e9");
    }
    assertThat(clock.instant()).isAfterOrEqualTo(Instant.ofEpochSecond(20));
  }

  @Test
  void responseMayHaveTextOrNoBody() {
    assertThat(TestHttp.<Void>response(204, null).body()).isNull();
    assertThat(TestHttp.response(200, "tea").content().text()).isEqualTo("tea");
  }

  @Test
  void impossibleValuesAreRefusedAtOnce() {
    Object payload = new TestingTest_GatePayload.Closed();
    assertThatIllegalArgumentException().isThrownBy(() -> new ScriptedTransport().reply(42, ""));
    assertThatIllegalArgumentException().isThrownBy(() -> TestEvent.of("a..*", payload));
    assertThatIllegalArgumentException().isThrownBy(() -> TestEvent.of("a", payload).attempt(0));
    assertThatThrownBy(() -> TestHttp.request("GET", "/items")).hasMessageContaining("'/items'");
    assertThatThrownBy(() -> TestHttp.statusException(404, null))
        .hasMessageContaining("The body is null");
  }
}
