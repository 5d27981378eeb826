package dev.belfry.transports;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.belfry.http.BodyException;
import dev.belfry.http.HttpStatusException;
import dev.belfry.http.Resource;
import dev.belfry.http.Response;
import dev.belfry.transports.Api.User;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPOutputStream;
import mockwebserver3.RecordedRequest;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ResponseTest extends WithTransport {
  private static final String ANN = "{\"id\":1,\"name\":\"Änn\"}";
  private final User ann = new User(1, "Änn");
  private Api api;

  @BeforeEach
  void makeClient() {
    api = ApiClient.of(resource());
  }

  static byte[] gzip(byte[] plain) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(plain);
    }
    return packed.toByteArray();
  }

  @Test
  void oddFramingIsReadOrRefusedButNeverReturnedAsTheBody() throws IOException {
    RawServer identity =
        closing(
            RawServer.saying(
                "HTTP/1.1 200 OK\nTransfer-Encoding: identity\nContent-Length: 2\n\nok"));
    RawServer both =
        closing(
            RawServer.saying(
                "HTTP/1.1 200 OK\nTransfer-Encoding: chunked\nContent-Length: 2\n\n2\nok\n0\n\n"));
    Resource any = resource();

    assertThat(any.get(identity.url()).send().body()).isEqualTo("ok");
    if (wire.isJdk()) {
      assertThatThrownBy(any.get(both.url())::send).hasMessageContaining("ApacheTransport");
    } else {
      assertThat(any.get(both.url()).send().body()).isEqualTo("ok");
    }
  }

  @Test
  void everyReturnTypeIsFilled() throws IOException {
    IntStream.range(0, 9).forEach(n -> reply(200, ANN));
    reply(200, "{\"a\":[" + ANN + "]}");
    reply(200, "3");

    assertThat(
            List.of(
                api.user(1),
                api.find(1).orElseThrow(),
                api.response().body(),
                api.later().join(),
                api.findLater().join().orElseThrow()))
        .containsOnly(ann);
    assertThat(api.text()).isEqualTo(ANN);
    assertThat(api.bytes()).asString(UTF_8).isEqualTo(ANN);
    try (InputStream now = api.stream();
        InputStream later = api.streamLater().join().body()) {
      assertThat(now).hasBinaryContent(ANN.getBytes(UTF_8));
      assertThat(later).hasBinaryContent(ANN.getBytes(UTF_8));
    }
    assertThat(api.groups()).isEqualTo(Map.of("a", List.of(ann)));
    assertThat(api.count()).isEqualTo(3);
    assertThat(received().getHeaders().get("Accept")).isEqualTo("application/json");
  }

  @Test
  void emptyBodyIsFineWhereTheTypeCanSaySo() {
    for (int status : List.of(200, 201, 204)) {
      IntStream.range(0, 6).forEach(n -> reply(status, ""));
      assertThat(api.deleteLater().toCompletableFuture().join()).isNull();
      assertThat(api.find(1)).isEmpty();
      assertThat(api.maybe()).isNull();
      assertThat(api.response().body()).isNull();
      assertThat(api.text()).isEmpty();
      assertThatExceptionOfType(BodyException.class)
          .isThrownBy(() -> api.user(1))
          .withMessageContainingAll(status + " and no body", "Optional");
    }
  }

  @Test
  void errorStatusThrowsUnlessTheTypeCanSaySo() {
    record Problem(String title) {}
    String problem = "{\"title\":\"Gone\"}";
    IntStream.range(0, 5)
        .forEach(
            n -> reply(404, problem, "Content-Type: application/problem+json", "X-Why: because"));
    reply(500, "");

    HttpStatusException thrown = catchThrowableOfType(HttpStatusException.class, () -> api.user(1));
    assertThat(thrown.status()).isEqualTo(404);
    assertThat(thrown.headers().firstValue("x-why")).hasValue("because");
    assertThat(thrown.body()).isEqualTo(problem).isEqualTo(thrown.body());
    assertThat(thrown.body(Problem.class)).isEqualTo(new Problem("Gone"));
    assertThat(api.find(1)).isEmpty();
    assertThat(api.response())
        .satisfies(response -> assertThat(response.content().text()).isEqualTo(problem))
        .extracting(Response::body)
        .isNull();
    assertThatThrownBy(api.later()::join).hasCauseInstanceOf(HttpStatusException.class);
    assertThat(catchThrowableOfType(HttpStatusException.class, api::stream).body())
        .isEqualTo(problem);
    assertThatExceptionOfType(HttpStatusException.class).isThrownBy(() -> api.find(1));
  }

  @Test
  void charsetComesFromTheMarkOrTheHeader() {
    Map<String, byte[]> bodies =
        Map.of(
            "application/json", ("\uFEFF" + ANN).getBytes(UTF_8),
            "application/json; charset=UTF-16", ANN.getBytes(StandardCharsets.UTF_16),
            "application/json;charset=\"utf-16le\"", ANN.getBytes(StandardCharsets.UTF_16LE),
            "application/problem+json; charset=ISO-8859-1", ANN.getBytes(ISO_8859_1));
    bodies.forEach(
        (type, body) -> {
          replyBytes(body, "Content-Type: " + type);
          replyBytes(body, "Content-Type: " + type);
          assertThat(api.user(1)).isEqualTo(ann);
          assertThat(api.text()).isEqualTo(ANN);
        });
  }

  @Test
  void sloppyCharsetIsTakenForUtf8() {
    for (String charset :
        List.of("utf8mb4", "binary", "UTF-8, application/json", "'utf-8'", "", "\"\"", "a*b")) {
      reply(200, ANN, "Content-Type: application/json; charset=" + charset);
      reply(200, ANN, "Content-Type: application/json; charset=" + charset);
      assertThat(api.user(1)).isEqualTo(ann);
      assertThat(api.text()).isEqualTo(ANN);
    }
    replyBytes(ANN.getBytes(ISO_8859_1), "Content-Type: text/plain; charset=latin1, text/plain");
    assertThat(api.text()).isEqualTo(ANN);
  }

  private static byte[] deflate(byte[] plain, boolean raw) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new DeflaterOutputStream(packed, new Deflater(6, raw))) {
      out.write(plain);
    }
    return packed.toByteArray();
  }

  @Test
  void everyKnownCodingIsUndoneAndTheConnectionKept() throws IOException {
    byte[] plain = ANN.getBytes(UTF_8);
    Map<String, byte[]> bodies =
        Map.of(
            "deflate",
            deflate(plain, false),
            "DEFLATE",
            deflate(plain, true),
            "deflate, gzip",
            gzip(deflate(plain, false)),
            "gzip, identity",
            gzip(plain),
            "identity",
            plain,
            "UTF-8",
            plain);
    for (var body : bodies.entrySet()) {
      replyBytes(body.getValue(), "Content-Encoding: " + body.getKey());
      replyBytes(body.getValue(), "Content-Encoding: " + body.getKey());
      assertThat(api.user(1)).isEqualTo(ann);
      assertThat(api.stream()).hasBinaryContent(plain);
      assertThat(List.of(received(), received()))
          .extracting(RecordedRequest::getConnectionIndex)
          .containsOnly(0);
    }
  }

  @Test
  void unknownCodingIsAnErrorThatNamesItUnlessBytesAreWanted() throws IOException {
    IntStream.range(0, 4).forEach(n -> reply(200, "garbage", "Content-Encoding: br"));
    replyBytes(gzip(new byte[] {1}), "Content-Encoding: zstd, gzip");
    reply(503, "garbage", "Content-Encoding: br");

    assertThatExceptionOfType(BodyException.class)
        .isThrownBy(api::text)
        .withMessageContaining("'br'")
        .withMessageNotContaining("garbage");
    assertThatExceptionOfType(BodyException.class)
        .isThrownBy(() -> api.user(1))
        .withMessageContaining("'br'");
    assertThat(api.bytes()).asString(UTF_8).isEqualTo("garbage");
    assertThatThrownBy(resource().get("/").send(byte[].class).content()::text)
        .hasMessageContaining("'br'");
    assertThatThrownBy(api::text).hasMessageContaining("'zstd'");
    assertThatExceptionOfType(HttpStatusException.class)
        .isThrownBy(api::text)
        .withMessageContainingAll("503", "'br'");
  }

  @Test
  void plainClientTakesAClassWhereverItTakesAType() {
    IntStream.range(0, 7).forEach(n -> reply(200, ANN));
    Resource plain = resource();

    assertThat(
            List.of(
                plain.get("/").sendAsync(User.class).join().body(),
                plain.get("/").fetch(User.class),
                plain.get("/").fetchAsync(User.class).join(),
                plain.get("/").fetchNullable(User.class),
                plain.get("/").fetchNullableAsync(User.class).join(),
                plain.get("/").find(User.class).orElseThrow(),
                plain.get("/").findAsync(User.class).join().orElseThrow()))
        .containsOnly(ann);
  }

  @Test
  void gzipIsUndoneWholeOrStreamed() throws IOException {
    ByteArrayOutputStream twoMembers = new ByteArrayOutputStream();
    twoMembers.write(gzip(ANN.substring(0, 5).getBytes(UTF_8)));
    twoMembers.write(gzip(ANN.substring(5).getBytes(UTF_8)));
    IntStream.range(0, 3)
        .forEach(n -> replyBytes(twoMembers.toByteArray(), "Content-Encoding: gzip"));
    reply(204, "", "Content-Encoding: gzip");
    reply(200, "not gzip", "Content-Encoding: gzip");

    assertThat(api.user(1)).isEqualTo(ann);
    assertThat(api.later().join()).isEqualTo(ann);
    assertThat(api.stream()).hasBinaryContent(ANN.getBytes(UTF_8));
    assertThat(api.text()).isEmpty();
    assertThatExceptionOfType(BodyException.class)
        .isThrownBy(api::text)
        .withMessageContaining("gzip");
    assertThat(received().getHeaders().get("Accept-Encoding")).isEqualTo("gzip");
  }

  @Test
  void htmlWhereJsonWasExpectedIsDescribed() {
    reply(200, "<html>\n  <title>Sign in</title>" + "x".repeat(5000), "Content-Type: text/html");

    assertThatExceptionOfType(BodyException.class)
        .isThrownBy(() -> api.user(1))
        .withMessageContainingAll("/users/1", "200", "text/html", "<html> <title>Sign in")
        .satisfies(thrown -> assertThat(thrown.getMessage()).hasSizeLessThan(1000));
  }

  @Test
  void sizeLimitCountsDecompressedBytes() throws IOException {
    Api api = ApiClient.of(resource(builder -> builder.maxBodySize(1000)));
    replyBytes(gzip(new byte[1000]), "Content-Encoding: gzip");
    replyBytes(gzip(new byte[1001]), "Content-Encoding: gzip");
    replyBytes(new byte[1001]);

    assertThat(api.bytes()).hasSize(1000);
    assertThatExceptionOfType(BodyException.class)
        .isThrownBy(api::bytes)
        .withMessageContaining("more than 1000 bytes");
    assertThat(api.stream().readAllBytes()).hasSize(1001);
  }

  @Test
  void typeThatNeedsACodecIsRefusedBeforeSending() {
    Api bare =
        ApiClient.of(
            closing(Resource.builder().baseUrl(url(server)).transport(wire.create()).build()));

    assertThatIllegalStateException()
        .isThrownBy(() -> bare.user(1))
        .withMessageContaining("needs a codec");
    assertThat(sentBy(bare::text).getTarget()).isEqualTo("/text");
  }
}
