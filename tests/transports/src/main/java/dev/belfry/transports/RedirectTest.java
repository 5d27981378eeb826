package dev.belfry.transports;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.http.ConnectionException;
import dev.belfry.http.HttpException;
import dev.belfry.http.Redirects;
import dev.belfry.http.Resource;
import dev.belfry.http.Response;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import mockwebserver3.MockWebServer;
import mockwebserver3.RecordedRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RedirectTest extends WithTransport {
  private static Resource.Builder withSecrets(Resource.Builder builder) {
    return builder
        .token("t0ken")
        .header("X-Own", "own")
        .header("Accept-Language", "fr")
        .query("key", "k3y");
  }

  private static void assertNothingOfOurs(RecordedRequest request) {
    assertThat(request.getHeaders().names())
        .map(name -> name.toLowerCase(Locale.ROOT))
        .doesNotContain("authorization", "cookie", "x-own", "x-call", "accept-language");
    assertThat(request.getTarget()).doesNotContain("k3y");
  }

  @ParameterizedTest
  @CsvSource({
    "301,POST,GET",
    "302,POST,GET",
    "303,POST,GET",
    "303,PUT,GET",
    "301,PUT,PUT",
    "302,DELETE,DELETE",
    "307,POST,POST",
    "308,POST,POST"
  })
  void methodAndBodyFollowTheStatus(int status, String method, String then) {
    reply(status, "moved", "Location: ../there?a=b c");
    reply(200, "done");

    Response<String> response = resource().call(method, "/from/here").body("sent").send();

    received();
    RecordedRequest second = received();
    assertThat(List.of(second.getMethod(), second.getTarget(), response.body()))
        .containsExactly(then, "/there?a=b%20c", "done");
    assertThat(second.getBodySize()).isEqualTo(then.equals("GET") ? 0 : 4);
    assertThat(second.getHeaders().get("Content-Type") == null).isEqualTo(then.equals("GET"));
    assertThat(response.url().path()).isEqualTo("/there");
  }

  @Test
  void tenAreFollowedAndNoMore() {
    IntStream.range(0, 10).forEach(n -> reply(302, "", "Location: /next"));
    reply(200, "done");
    IntStream.range(0, 11).forEach(n -> reply(302, "", "Location: /next"));

    assertThat(resource().get("/").sendAsync().join().body()).isEqualTo("done");
    assertThatExceptionOfType(HttpException.class)
        .isThrownBy(resource().get("/")::send)
        .withMessageContaining("no more than 10");
  }

  @Test
  void redirectCanBeRefusedOrHandedBack() {
    IntStream.range(0, 3).forEach(n -> reply(307, "", "Location: /next"));
    reply(302, "", "Location: file:///nothing");

    assertThat(resource(builder -> builder.redirects(Redirects.HAND_BACK)).get("/").send().status())
        .isEqualTo(307);
    assertThatThrownBy(resource(builder -> builder.redirects(Redirects.REFUSE)).get("/")::send)
        .hasMessageContaining("refuses redirects");
    assertThatThrownBy(resource().post("/").body(new ByteArrayInputStream(new byte[1]))::send)
        .hasMessageContaining("cannot be sent again");
    assertThatExceptionOfType(HttpException.class)
        .isThrownBy(resource().get("/")::send)
        .withMessageContaining("cannot be used");
  }

  @Test
  void locationInRawUtf8IsReadAsSuch() throws IOException {
    String utf8 = new String("/café/à/日本/Å".getBytes(UTF_8), ISO_8859_1);
    RawServer raw =
        closing(
            RawServer.saying(
                "HTTP/1.1 302 Found\nContent-Length: 0\nContent-Disposition: attachment; filename="
                    + utf8
                    + "\nX-Latin: caf\u00e9s\nLocation: "
                    + url(server)
                    + utf8
                    + "\n\n"));

    assertThat(sentBy(resource().get(raw.url())::send).getTarget())
        .isEqualTo("/caf%C3%A9/%C3%A0/%E6%97%A5%E6%9C%AC/%C3%85");
    assertThat(
            resource(builder -> builder.redirects(Redirects.HAND_BACK))
                .get(raw.url())
                .send()
                .headers()
                .firstValue("Content-Disposition"))
        .hasValue("attachment; filename=/café/à/日本/Å");
  }

  @Test
  void sameOriginKeepsCredentialsHeadersAndQuery() {
    reply(302, "", "Location: /next");
    reply(200, "");

    resource(RedirectTest::withSecrets).get("/").send();

    received();
    RecordedRequest second = received();
    assertThat(
            List.of(
                second.getTarget(),
                second.getHeaders().get("Authorization"),
                second.getHeaders().get("X-Own")))
        .containsExactly("/next?key=k3y", "Bearer t0ken", "own");
  }

  @Test
  void nothingOfOursFollowsARedirectToAnotherPortOrComesBack() throws IOException {
    MockWebServer other = start(new MockWebServer());
    reply(302, "", "Location: " + url(other) + "/there?key=k3y&theirs=1");
    other.enqueue(response(302, "", "Location: " + url(server) + "/back"));
    reply(200, "");

    resource(RedirectTest::withSecrets)
        .get("/")
        .header("Cookie", "c=1")
        .header("X-Call", "call")
        .header("Range", "bytes=1-")
        .send();

    RecordedRequest there = received(other);
    assertNothingOfOurs(there);
    assertThat(List.of(there.getTarget(), there.getHeaders().get("Range")))
        .containsExactly("/there?theirs=1", "bytes=1-");
    received();
    assertNothingOfOurs(received());
  }

  @Test
  void nothingOfOursGoesToAnAbsoluteUrlOrWhereAnInterceptorSends() throws IOException {
    MockWebServer other = start(new MockWebServer());
    IntStream.range(0, 2).forEach(n -> other.enqueue(response(200, "")));
    Resource api = resource(RedirectTest::withSecrets);

    api.get(url(other) + "/a").send();
    resource(
            builder ->
                withSecrets(builder)
                    .use(
                        (request, chain) ->
                            chain.proceed(
                                request.withUrl(request.url().withPort(other.getPort())))))
        .get("/")
        .send();

    assertNothingOfOurs(received(other));
    assertNothingOfOurs(received(other));
    assertThat(sentBy(api.get(url(server) + "/a")::send).getHeaders().get("Authorization"))
        .isEqualTo("Bearer t0ken");
  }

  @Test
  void tlsWorksAndIsNeverLeft() throws IOException {
    MockWebServer secure = start(Tls.server());
    String base = Tls.url(secure);
    Resource api =
        resource(builder -> builder.baseUrl(base).transport(wire.trusting(Tls.BOTH_SIDES)));
    secure.enqueue(response(200, "safe"));
    secure.enqueue(response(302, "", "Location: " + url(server)));

    assertThat(api.post("/").body("x").send().body()).isEqualTo("safe");
    assertThat(received(secure).getVersion())
        .isEqualTo(wire.prefersHttp2() ? "HTTP/2" : "HTTP/1.1");
    assertThatThrownBy(api.get("/")::send).hasMessageContaining("from https to http");
    assertThatThrownBy(resource(Resource.Builder::httpsOnly).get("/")::send)
        .hasMessageContaining("only https");
    assertThatExceptionOfType(ConnectionException.class)
        .isThrownBy(resource(builder -> builder.baseUrl(base)).get("/")::send);
    assertThat(server.getRequestCount()).isZero();
  }
}
