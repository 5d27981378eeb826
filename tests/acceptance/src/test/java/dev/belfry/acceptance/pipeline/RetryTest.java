package dev.belfry.acceptance.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.belfry.fixtures.Waiting;
import dev.belfry.http.CallOptions;
import dev.belfry.http.ConnectionException;
import dev.belfry.http.Interceptor;
import dev.belfry.http.Resource;
import dev.belfry.http.Response;
import dev.belfry.http.interceptors.Retry;
import java.io.ByteArrayInputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RetryTest extends BlockingAndAsync {
  private final List<Duration> waits = new CopyOnWriteArrayList<>();

  /** Notes each sleep that the retry asks for, and ends it at once. */
  private Resource retrying(Retry retry) {
    return resource(
        builder ->
            builder.use(
                (request, chain) -> {
                  Interceptor.Chain watched =
                      (Interceptor.Chain)
                          java.lang.reflect.Proxy.newProxyInstance(
                              getClass().getClassLoader(),
                              new Class<?>[] {Interceptor.Chain.class},
                              (proxy, method, args) -> {
                                if (method.getName().equals("sleep")) {
                                  waits.add((Duration) args[0]);
                                  return CompletableFuture.completedFuture(null);
                                }
                                return method.invoke(chain, args);
                              });
                  return retry.intercept(request, watched);
                }));
  }

  @Test
  void makesThreeMoreAttemptsWithDoublingWaits() {
    server.otherwise = request -> Scripted.response(request, 503, "");

    Response<String> response = send(retrying(Retry.withBackoff()).get("/"));

    assertThat(List.of(response.status(), response.attempts(), server.sent.size()))
        .containsExactly(503, 4, 4);
    IntStream.range(0, 3)
        .forEach(
            n ->
                assertThat(waits.get(n))
                    .isBetween(Duration.ofMillis(160L << n), Duration.ofMillis(240L << n)));
  }

  @Test
  void waitsHaveJitterAndACap() {
    server.otherwise = request -> Scripted.response(request, 503, "");
    send(
        retrying(
                Retry.withBackoff()
                    .retries(100)
                    .delays(Duration.ofSeconds(1), Duration.ofSeconds(2)))
            .get("/"));

    assertThat(waits).hasSize(100).allMatch(wait -> wait.compareTo(Duration.ofSeconds(2)) <= 0);
    assertThat(Set.copyOf(waits)).hasSizeGreaterThan(5);
  }

  @ParameterizedTest
  @CsvSource({"408,2", "429,2", "502,2", "503,2", "504,2", "500,1", "404,1"})
  void onlyPassingStatusesAreRetried(int status, int attempts) {
    server.then(status, "");
    assertThat(send(retrying(Retry.withBackoff()).get("/")).attempts()).isEqualTo(attempts);
  }

  @Test
  void lastConnectionFailureIsThrownWithTheCount() {
    server.thenDrop().thenDrop();
    assertThatExceptionOfType(ConnectionException.class)
        .isThrownBy(() -> send(retrying(Retry.withBackoff().retries(1)).get("/")))
        .withMessageContaining("attempts=2");
  }

  @Test
  void retryAfterIsHonouredInBothFormsWithinTheDeadline() {
    server
        .then(429, "", "Retry-After: 7")
        .then(503, "", "Retry-After: Tue, 01 Jan 2030 00:00:09 GMT")
        .then(503, "", "Retry-After: 31");

    assertThat(send(retrying(Retry.withBackoff()).get("/")).attempts()).isEqualTo(3);
    assertThat(waits).containsExactly(Duration.ofSeconds(7), Duration.ofSeconds(9));
  }

  @Test
  void waitGoesByTheResourcesClock() {
    server.then(503, "", "Retry-After: 20");
    CompletableFuture<Response<String>> call = start(using(Retry.withBackoff()).get("/"));
    Instant before = clock.instant();

    Waiting.until(
        () -> {
          clock.advance(Duration.ofSeconds(1));
          return call.isDone();
        });

    assertThat(call.join().status()).isEqualTo(200);
    assertThat(clock.instant()).isAfterOrEqualTo(before.plusSeconds(20));
  }

  @Test
  void onlyWhatCanArriveTwiceIsRetried() {
    server.otherwise = request -> Scripted.response(request, 503, "");
    Resource api = retrying(Retry.withBackoff().retries(1).when(attempt -> true));

    assertThat(
            Stream.of(
                    api.post("/"),
                    api.patch("/"),
                    api.put("/").body(new ByteArrayInputStream(new byte[1])),
                    api.put("/").body("x"),
                    api.post("/").header("Idempotency-Key", "k"),
                    api.post("/").options(CallOptions.none().idempotent()))
                .map(call -> send(call).attempts()))
        .containsExactly(1, 1, 1, 2, 2, 2);
  }

  @Test
  void usersDecisionReplacesTheDefault() {
    server.then(500, "").then(503, "");
    Retry retry =
        Retry.withBackoff().when(attempt -> attempt.response().orElseThrow().status() == 500);
    assertThat(send(retrying(retry).get("/")).status()).isEqualTo(503);
  }
}
