package dev.belfry.acceptance.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.belfry.annotations.http.CacheMode;
import dev.belfry.http.CallOptions;
import dev.belfry.http.ConnectionException;
import dev.belfry.http.Resource;
import dev.belfry.http.Response;
import dev.belfry.http.interceptors.Cache;
import dev.belfry.http.interceptors.CacheStore;
import dev.belfry.http.interceptors.Transform;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CacheTest extends BlockingAndAsync {
  private static final String FRESH = "Cache-Control: max-age=60";
  private Resource api;

  @BeforeEach
  void useACache() {
    server.otherwise =
        request -> Scripted.response(request, 200, "answer " + server.sent.size(), FRESH);
    api = using(Cache.inMemory(1 << 20));
  }

  private String get() {
    return send(api.get("/a")).body();
  }

  private String get(CacheMode mode) {
    Response<String> response = send(api.get("/a").options(CallOptions.none().cache(mode)));
    return response.status() == 200 ? response.body() : "status " + response.status();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Cache-Control: private, MAX-AGE="60"   | X: y                                | 60
          Cache-Control: max-age=60              | Age: 50                             | 10
          Cache-Control: max-age=5               | Expires: Tue, 01 Jan 2030 01:00:00 GMT | 5
          Expires: Tue, 01 Jan 2030 00:00:30 GMT | Date: Tue Jan  1 00:00:00 2030      | 30
          Cache-Control: max-age=60              | Date: Mon, 31 Dec 2029 23:59:15 GMT | 15
          Cache-Control: max-age=00000000007     | X: y                                | 7
          Expires: Tuesday, 01-Jan-30 00:00:20 GMT | X: y                              | 20
          """)
  void responseIsReusedUntilItIsStale(String first, String second, int seconds) {
    server.then(200, "kept", first, second);

    assertThat(send(api.get("/a")).fromCache()).isFalse();
    clock.advance(Duration.ofSeconds(seconds - 1));
    assertThat(send(api.get("/a")))
        .extracting(Response::body, Response::fromCache)
        .containsExactly("kept", true);
    clock.advance(Duration.ofSeconds(1));
    assertThat(get()).isEqualTo("answer 2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          200 | Cache-Control: no-store, max-age=60 | X: y
          200 | Cache-Control: no-cache, max-age=60 | X: y
          200 | Cache-Control: max-age=soon         | X: y
          200 | Cache-Control: max-age=3600         | Date: Mon, 31 Dec 2029 22:00:00 GMT
          200 | Cache-Control: max-age=3600         | Age: 7200, 0
          200 | Expires: Tue, 01 Jan 2030 00:01:00 GMT | Age: 60
          200 | Expires: Sunday, 06-Nov-94 08:49:37 GMT | X: y
          200 | Expires: 0                          | X: y
          200 | Cache-Control: max-age=60           | Vary: *
          200 | Cache-Control: max-age=60           | Vary: Accept, X-Request-Id
          500 | Cache-Control: max-age=60           | X: y
          """)
  void responseIsNotReused(int status, String first, String second) {
    server.then(status, "once", first, second);
    get();
    assertThat(get()).isEqualTo("answer 2");
  }

  @Test
  void hitHasItsAgeAndNoHeaderOfTheConnection() {
    server.then(
        200, "kept", FRESH, "Age: 5", "Connection: X-Hop", "x-hop: 1", "Keep-Alive: timeout=5");
    get();
    clock.advance(Duration.ofSeconds(10));

    assertThat(send(api.get("/a")).headers().lines())
        .containsExactly(Map.entry("Cache-Control", "max-age=60"), Map.entry("Age", "15"));
  }

  @Test
  void answerWithNoDateMakesAStoredResponseYoungAgain() {
    server
        .then(200, "kept", FRESH, "ETag: \"v1\"", "Date: Mon, 31 Dec 2029 22:00:00 GMT")
        .then(304, "", "Connection: X-Hop", "X-Hop: 1");
    get();
    get();

    assertThat(send(api.get("/a")).headers().has("X-Hop")).isFalse();
    assertThat(server.sent).hasSize(2);
  }

  @Test
  void cachesOnTheWayAreToldToAskTheServerToo() {
    Stream.of(CacheMode.DEFAULT, CacheMode.REVALIDATE, CacheMode.RELOAD).forEach(this::get);

    assertThat(server.header("Cache-Control")).containsExactly("-", "max-age=0", "no-cache");
    assertThat(get()).isEqualTo("answer 3");
  }

  @Test
  void requestCanAskForTimeToSpare() {
    get();

    assertThat(send(api.get("/a").header("Cache-Control", "min-fresh=59")).fromCache()).isTrue();
    assertThat(send(api.get("/a").header("Cache-Control", "min-fresh=61")).fromCache()).isFalse();
  }

  @Test
  void staleResponseIsRevalidatedAndRefreshed() {
    server
        .then(200, "kept", "ETag: \"v1\"", "Last-Modified: then", "Set-Cookie: s=1")
        .then(304, "", FRESH);
    get();

    Response<String> revalidated = send(api.get("/a"));

    assertThat(revalidated)
        .extracting(Response::status, Response::body, Response::fromCache)
        .containsExactly(200, "kept", true);
    assertThat(revalidated.headers().has("Set-Cookie")).isFalse();
    assertThat(get()).isEqualTo("kept");
    assertThat(server.header("If-None-Match")).containsExactly("-", "\"v1\"");
    assertThat(server.header("If-Modified-Since")).containsExactly("-", "then");
  }

  @Test
  void requestsWithOtherHeadersOrCredentialsAreKeptApart() {
    List<String> answers = new ArrayList<>();
    for (String user : List.of("ann", "bob", "ann")) {
      api.settings().token(user);
      answers.add(send(api.get("/a").header("X-Request-Id", answers.size())).body());
    }
    for (String header : List.of("Accept-Language", "X-User", "Cookie", "Accept-Language")) {
      answers.add(send(api.get("/a").header(header, "x")).body());
    }

    assertThat(answers)
        .containsExactly(
            "answer 1", "answer 2", "answer 1", "answer 3", "answer 4", "answer 5", "answer 3");
  }

  @Test
  void credentialsAddedInsideTheCacheOrARedirectKeepTheResponseOut() {
    server.then(302, "", "Location: /b");
    get();
    assertThat(get()).isEqualTo("answer 3");

    api =
        resource(
            builder ->
                builder
                    .use(Cache.inMemory(1 << 20))
                    .use(Transform.requests(request -> request.withHeader("X-User", "ann"))));
    assertThat(get()).isNotEqualTo(get());
  }

  @Test
  void writeInvalidatesItsUrlAndItsLocationEvenIfItFails() {
    get();
    server.thenDrop();
    assertThatExceptionOfType(ConnectionException.class)
        .isThrownBy(() -> send(api.put("/a").query("x", 1)));
    assertThat(get()).isEqualTo("answer 3");

    server.then(201, "", "Location: /a");
    send(api.post("/list"));
    assertThat(get()).isEqualTo("answer 5");
  }

  @Test
  void readThatAWriteOvertookIsNotStored() {
    server.then(
        request -> {
          api.delete("/a").send();
          return Scripted.response(request, 200, "old", FRESH);
        });
    get();
    assertThat(get()).isEqualTo("answer 3");
  }

  @Test
  void modesDoAsTheySay() {
    assertThat(get(CacheMode.ONLY_IF_CACHED)).isEqualTo("status 504");
    assertThat(get(CacheMode.FORCE)).isEqualTo("answer 1");
    assertThat(get(CacheMode.NO_STORE)).isEqualTo("answer 2");
    assertThat(get()).isEqualTo("answer 1");
    assertThat(get(CacheMode.RELOAD)).isEqualTo("answer 3");
    assertThat(get()).isEqualTo("answer 3");
    assertThat(get(CacheMode.REVALIDATE)).isEqualTo("answer 4");
    clock.advance(Duration.ofDays(1));
    assertThat(List.of(get(CacheMode.FORCE), get(CacheMode.ONLY_IF_CACHED)))
        .containsOnly("answer 4");
  }

  @Test
  void memoryIsBoundedAndTheLeastRecentlyUsedGoesFirst() {
    server.otherwise =
        request ->
            Scripted.response(
                request,
                200,
                "x".repeat(request.url().path().equals("/big") ? 30_000 : 10_000),
                FRESH);
    api = using(Cache.inMemory(25_000));

    assertThat(
            Stream.of("/a", "/b", "/a", "/c", "/big", "/big", "/a", "/b")
                .map(path -> send(api.get(path)).fromCache()))
        .containsExactly(false, false, true, false, false, false, true, false);
  }

  @Test
  void failingStoreIsReportedAndTheCallGoesOn() {
    CacheStore broken =
        (CacheStore)
            java.lang.reflect.Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {CacheStore.class},
                (proxy, method, args) -> {
                  throw new IllegalStateException(method.getName());
                });
    api = using(Cache.using(broken));
    List<String> reported = new CopyOnWriteArrayList<>();
    api.events().bus().onError(failure -> reported.add(failure.cause().getMessage()));

    assertThat(get()).isEqualTo("answer 1");
    assertThat(send(api.put("/a")).status()).isEqualTo(200);
    assertThat(reported).containsExactly("get", "put", "remove");
  }
}
