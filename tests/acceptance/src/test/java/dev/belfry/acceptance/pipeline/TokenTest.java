package dev.belfry.acceptance.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.tuple;

import dev.belfry.fixtures.Waiting;
import dev.belfry.http.CallOptions;
import dev.belfry.http.CallTimeoutException;
import dev.belfry.http.HttpException;
import dev.belfry.http.Request;
import dev.belfry.http.Resource;
import dev.belfry.http.Response;
import dev.belfry.http.Token;
import dev.belfry.http.interceptors.ConcurrencyLimit;
import dev.belfry.http.interceptors.Retry;
import java.io.ByteArrayInputStream;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TokenTest extends BlockingAndAsync {
  private final AtomicInteger fetches = new AtomicInteger();
  private final List<String> events = new CopyOnWriteArrayList<>();

  private Token nextToken() {
    return Token.of("t" + fetches.incrementAndGet(), clock.instant().plusSeconds(100));
  }

  @Test
  void expiryIsAnnouncedAndTheTokenIsThenNotSent() {
    Resource api = resource(builder -> builder.token(nextToken()));
    api.events().on("token.**", event -> events.add(event.name() + " " + clock.instant()));

    clock.advance(Duration.ofSeconds(90));
    Waiting.until(() -> events.size() == 1);
    send(api.get("/"));
    clock.advance(Duration.ofSeconds(10));
    send(api.get("/"));
    Waiting.until(() -> events.size() == 2);

    assertThat(events)
        .containsExactly(
            "token.pending.expiration 2030-01-01T00:01:30Z", "token.expired 2030-01-01T00:01:40Z");
    assertThat(server.header("Authorization")).containsExactly("Bearer t1", "-");
  }

  @Test
  void newTokenCancelsTheOldTimers() {
    Resource api =
        resource(builder -> builder.token(nextToken()).tokenNotice(Duration.ofSeconds(1)));
    api.events().on("token.**", event -> events.add(event.args().toString()));

    api.settings().token(Token.of("later", clock.instant().plusSeconds(200)));
    clock.advance(Duration.ofMinutes(5));
    Waiting.until(() -> events.size() >= 2);

    assertThat(events).containsOnly("[2030-01-01T00:03:20Z]");
  }

  @Test
  void sourceIsAskedOnFirstUseAndAheadOfExpiry() {
    Resource api = resource(builder -> builder.tokenSource(this::nextToken));
    assertThat(fetches).hasValue(0);
    send(api.get("/"));
    send(api.get("/"));

    clock.advance(Duration.ofSeconds(90));
    Waiting.until(() -> fetches.get() == 2);
    clock.advance(Duration.ofSeconds(10));
    send(api.get("/"));

    assertThat(server.header("Authorization"))
        .containsExactly("Bearer t1", "Bearer t1", "Bearer t2");
  }

  @Test
  void hundredCallsThatMeetA401CauseOneRefreshAndAreResentOnce() {
    CountDownLatch together = new CountDownLatch(100);
    server.otherwise =
        request -> {
          together.countDown();
          Waiting.await(together);
          return Scripted.response(
              request,
              request.headers().allValues("Authorization").contains("Bearer t2") ? 200 : 401,
              "");
        };
    Resource api = resource(builder -> builder.tokenSource(this::nextToken));

    List<CompletableFuture<Response<String>>> calls =
        IntStream.range(0, 100).mapToObj(n -> start(api.post("/").body("x"))).toList();

    assertThat(calls)
        .extracting(call -> call.join().status(), call -> call.join().attempts())
        .containsOnly(tuple(200, 2));
    assertThat(fetches).hasValue(2);
    assertThat(server.sent).hasSize(200);
  }

  @Test
  void second401IsTheAnswerAndAStreamIsNotResent() {
    server.otherwise = request -> Scripted.response(request, 401, "");
    Resource api = resource(builder -> builder.tokenSource(this::nextToken));

    assertThat(send(api.get("/")).status()).isEqualTo(401);
    assertThat(send(api.put("/").body(new ByteArrayInputStream(new byte[1]))).status())
        .isEqualTo(401);
    assertThat(server.sent).hasSize(3);
  }

  @Test
  void failedRefreshFailsItsCallsAndTheNextTriesAgain() {
    RuntimeException down = new IllegalStateException("down");
    Resource api =
        resource(
            builder ->
                builder.tokenSource(
                    () -> {
                      if (fetches.incrementAndGet() == 1) {
                        throw down;
                      }
                      return Token.of("good");
                    }));

    assertThatExceptionOfType(HttpException.class)
        .isThrownBy(() -> send(api.get("/")))
        .havingCause()
        .isSameAs(down);
    send(api.get("/"));
    assertThat(server.header("Authorization")).containsExactly("Bearer good");
  }

  @Test
  void sourceCanCallThroughItsOwnResource() {
    Resource api = using(ConcurrencyLimit.of(1));
    api.settings().tokenSource(() -> Token.of(send(api.post("/login")).body()));
    server.then(200, "one").then(401, "").then(200, "two");

    assertThat(send(api.get("/")).status()).isEqualTo(200);
    assertThat(server.header("Authorization"))
        .containsExactly("-", "Bearer one", "-", "Bearer two");
  }

  @Test
  void sourceThatHangsTimesItsCallsOutAndIsGivenUp() {
    Resource api =
        resource(
            builder ->
                builder.tokenSource(
                    () -> {
                      if (fetches.incrementAndGet() == 1) {
                        Waiting.until(Thread.currentThread()::isInterrupted);
                      }
                      return Token.of("t");
                    }));

    assertThatExceptionOfType(CallTimeoutException.class)
        .isThrownBy(
            () -> send(api.get("/").options(CallOptions.none().timeout(Duration.ofMillis(50)))));
    Waiting.until(() -> fetches.get() == 1);
    clock.advance(Duration.ofMinutes(2));
    assertThat(send(api.get("/")).status()).isEqualTo(200);
  }

  @Test
  void writeThatWasCarriedOutIsNotResentForA401AfterItsRedirect() {
    server.then(303, "", "Location: /orders/7").then(401, "");

    assertThat(
            send(resource(builder -> builder.tokenSource(this::nextToken)).post("/orders"))
                .status())
        .isEqualTo(401);
    assertThat(server.sent).extracting(Request::method).containsExactly("POST", "GET");
  }

  @Test
  void tokenThatExpiresBetweenAttemptsIsNotSentAgain() {
    server.then(
        request -> {
          clock.advance(Duration.ofHours(1));
          return Scripted.response(request, 503, "", "Retry-After: 0");
        });

    send(resource(builder -> builder.token(nextToken()).use(Retry.withBackoff())).get("/"));

    assertThat(server.header("Authorization")).containsExactly("Bearer t1", "-");
  }
}
