package dev.belfry.acceptance.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.entry;

import dev.belfry.codec.DataType;
import dev.belfry.fixtures.Waiting;
import dev.belfry.http.BodyException;
import dev.belfry.http.Call;
import dev.belfry.http.CallOptions;
import dev.belfry.http.CallTimeoutException;
import dev.belfry.http.ConnectionException;
import dev.belfry.http.Content;
import dev.belfry.http.Headers;
import dev.belfry.http.HttpException;
import dev.belfry.http.Resource;
import dev.belfry.http.Response;
import dev.belfry.http.interceptors.ConcurrencyLimit;
import dev.belfry.http.interceptors.Connectivity;
import dev.belfry.http.interceptors.DefaultHeaders;
import dev.belfry.http.interceptors.Diagnostics;
import dev.belfry.http.interceptors.ErrorContext;
import dev.belfry.http.interceptors.Integrity;
import dev.belfry.http.interceptors.Logging;
import dev.belfry.http.interceptors.Transform;
import dev.belfry.http.interceptors.Xsrf;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SmallInterceptorsTest extends BlockingAndAsync {
  @Test
  void defaultHeadersFillGapsOnTheOwnOriginOnly() {
    Resource api = using(DefaultHeaders.of(() -> Map.of("X-A", "default")));

    Stream.of(
            api.get("/"),
            api.get("/").header("x-a", "own"),
            api.get("http://other.invalid/"),
            api.get("/").options(CallOptions.none().skip(DefaultHeaders.class)))
        .forEach(this::send);

    assertThat(server.header("X-A")).containsExactly("default", "own", "-", "-");
  }

  @Test
  void requestsAndResponsesAreTransformed() {
    Resource api =
        resource(
            builder ->
                builder
                    .use(Transform.requests(request -> request.withMethod("PUT")))
                    .use(
                        Transform.responses(
                            response ->
                                response.with(
                                    response.headers(), Content.of(response.request().method())))));
    assertThat(send(api.post("/")).body()).isEqualTo("PUT");
  }

  @Test
  void contextAndDiagnosticsAreAddedToFailures() {
    server.thenDrop().then(500, "");
    Resource api =
        resource(
            builder ->
                builder
                    .baseUrl("http://127.0.0.1")
                    .use(ErrorContext.of(request -> Map.of("tenant", "t")))
                    .use(Diagnostics.create()));

    assertThat(catchThrowableOfType(HttpException.class, () -> send(api.get("/"))).context())
        .contains(entry("tenant", "t"), entry("resolves to", "127.0.0.1"))
        .containsKey("network");
    assertThatThrownBy(() -> api.get("/").fetch(DataType.of(String.class)))
        .hasMessageEndingWith("{tenant=t}");
  }

  @Test
  void callWaitsForConnectivityWithinItsDeadline() {
    AtomicInteger checks = new AtomicInteger();
    CompletableFuture<Response<String>> call =
        start(
            using(Connectivity.waitFor(() -> checks.incrementAndGet() > 3, Duration.ofMinutes(1)))
                .get("/"));
    Waiting.until(
        () -> {
          clock.advance(Duration.ofMinutes(1));
          return call.isDone();
        });

    assertThat(call.join().status()).isEqualTo(200);
    assertThat(checks).hasValue(4);
    Call offline =
        using(Connectivity.waitFor(() -> false, Duration.ofSeconds(1)))
            .get("/")
            .options(CallOptions.none().timeout(Duration.ofMillis(50)));
    assertThatExceptionOfType(CallTimeoutException.class)
        .isThrownBy(() -> send(offline))
        .withMessageContaining("offline");
    assertThat(server.sent).hasSize(1);
  }

  @Test
  void xsrfCookieGoesToTheOwnOriginAndListedHosts() {
    server
        .then(200, "", "Set-Cookie: XSRF-TOKEN=a%3Db; Path=/")
        .then(200, "", "Set-Cookie: XSRF-TOKEN=theirs");
    Resource api = using(Xsrf.create().alsoFor("friend.invalid"));

    Stream.of(
            api.get("/"),
            api.post("http://stranger.invalid/"),
            api.post("/"),
            api.post("http://friend.invalid/"),
            api.post("http://api.invalid:81/"),
            api.post("/").header("Cookie", "s=1; XSRF-TOKEN=own"))
        .forEach(this::send);

    assertThat(server.header("X-XSRF-TOKEN")).containsExactly("-", "-", "a=b", "a=b", "-", "own");
  }

  @Test
  void limitHoldsCallsBackAndLosesNoPlaceToThoseThatGiveUp() {
    CountDownLatch release = new CountDownLatch(1);
    server.otherwise =
        request -> {
          Waiting.await(release);
          return Scripted.response(request, 200, "");
        };
    Resource api = using(ConcurrencyLimit.of(2));
    List<CompletableFuture<Response<String>>> calls =
        IntStream.range(0, 20).mapToObj(n -> start(api.get("/"))).toList();
    Waiting.until(() -> server.sent.size() == 2);

    for (int impatient = 0; impatient < 3; impatient++) {
      assertThatExceptionOfType(CallTimeoutException.class)
          .isThrownBy(
              () -> send(api.get("/").options(CallOptions.none().timeout(Duration.ofMillis(20)))));
    }
    assertThat(server.sent).hasSize(2);
    release.countDown();

    assertThat(calls).allMatch(call -> call.join().isSuccessful());
  }

  @Test
  void streamKeepsItsPlaceUntilItIsClosed() throws IOException {
    server.then(
        request ->
            Response.of(
                request,
                200,
                Headers.none(),
                Content.of(new ByteArrayInputStream(new byte[9]), -1)));
    Resource api = using(ConcurrencyLimit.of(1));
    InputStream stream = api.get("/").send(InputStream.class).body();

    assertThatExceptionOfType(CallTimeoutException.class)
        .isThrownBy(
            () -> send(api.get("/").options(CallOptions.none().timeout(Duration.ofMillis(20)))));
    stream.close();
    assertThat(send(api.get("/")).status()).isEqualTo(200);
  }

  @Test
  void bodyIsCheckedAgainstItsHashAndAHashIsNeverIgnored() {
    CallOptions abc =
        CallOptions.none().integrity("sha256-ungWv48Bz+pBQUDeXa4iI7ADYaOWF3qctBD/YfIAFa0=");
    server.then(200, "abc").then(200, "abd");
    Resource api = using(Integrity.create());

    assertThat(send(api.get("/").options(abc)).body()).isEqualTo("abc");
    assertThatExceptionOfType(BodyException.class)
        .isThrownBy(() -> send(api.get("/").options(abc)))
        .withMessageContaining("whose hash is");
    assertThatThrownBy(() -> send(resource(builder -> builder).get("/").options(abc)))
        .hasMessageContaining("nothing would check");
  }

  @Test
  void logHidesSecrets() {
    List<String> lines = new CopyOnWriteArrayList<>();
    server.then(200, "hush", "Set-Cookie: hush", "ETag: e");

    send(
        resource(builder -> builder.token("hush").userAgent("me").use(Logging.to(lines::add)))
            .post("/a")
            .query("q", "hush")
            .header("X-Any", "hush"));

    assertThat(lines)
        .containsExactly(
            "--> POST http://api.invalid/a with [q] {X-Any: ***, User-Agent: me, Accept-Encoding: gzip, Authorization: ***}",
            "<-- POST http://api.invalid/a in 0 ms: 200 {Set-Cookie: ***, ETag: e}");
  }

  @Test
  void headersOfInterceptorsStayBehindWhenALaterOneChangesTheOrigin() {
    send(
        resource(
                builder ->
                    builder
                        .use(DefaultHeaders.of(() -> Map.of("X-Tenant", "ours")))
                        .use(
                            Transform.requests(
                                request ->
                                    request
                                        .withUrl(request.url().withHost("other.invalid"))
                                        .withHeader("X-For", "them"))))
            .get("/"));

    assertThat(List.of(server.header("X-Tenant"), server.header("X-For")))
        .containsExactly(List.of("-"), List.of("them"));
  }

  @Test
  void streamsOfAMultipartBodyAreClosedWhenItsCallFails() {
    AtomicInteger closed = new AtomicInteger();
    Supplier<InputStream> stream =
        () ->
            new ByteArrayInputStream(new byte[1]) {
              @Override
              public void close() {
                closed.incrementAndGet();
              }
            };
    server.thenDrop();

    assertThatExceptionOfType(ConnectionException.class)
        .isThrownBy(
            () ->
                send(
                    resource(builder -> builder)
                        .post("/")
                        .part("a", stream.get())
                        .part("b", stream.get())));
    assertThat(closed).hasValue(2);
  }
}
