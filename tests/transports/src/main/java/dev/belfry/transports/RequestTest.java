package dev.belfry.transports;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.entry;

import dev.belfry.annotations.http.Body;
import dev.belfry.annotations.http.Get;
import dev.belfry.annotations.http.HttpResource;
import dev.belfry.annotations.http.Post;
import dev.belfry.http.Call;
import dev.belfry.http.Content;
import dev.belfry.http.Resource;
import dev.belfry.transports.Api.User;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import mockwebserver3.RecordedRequest;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RequestTest extends WithTransport {
  interface Crud<T, K> {
    @Get("/{id}")
    T read(K id);

    @Post
    T create(@Body T value);

    default List<T> readAll(List<K> ids) {
      return ids.stream().map(this::read).toList();
    }
  }

  @HttpResource("/teams/users")
  interface Users extends Crud<User, Long> {}

  private Api api;

  @BeforeEach
  void makeClient() {
    api = ApiClient.of(resource());
  }

  @Test
  void basePathIsKeptWhateverTheSlashes() {
    for (String base : List.of("/v1", "/v1/")) {
      Resource resource = resource(builder -> builder.baseUrl(url(server) + base));
      assertThat(sentBy(resource.get("/a")::send).getTarget()).isEqualTo("/v1/a");
      assertThat(sentBy(resource.get("a/")::send).getTarget()).isEqualTo("/v1/a/");
      assertThat(sentBy(resource.child("c/").child("/d").get("e")::send).getTarget())
          .isEqualTo("/v1/c/d/e");
      assertThat(sentBy(ApiClient.of(resource)::options).getTarget()).isEqualTo(base);
    }
  }

  @Test
  void pathValueIsEncodedOnce() {
    assertThat(sentBy(() -> api.segment("a/b?c#d%2F é+😀")).getTarget())
        .isEqualTo("/files/a%2Fb%3Fc%23d%252F%20%C3%A9%2B%F0%9F%98%80/x");
    assertThat(sentBy(() -> api.segments("a b/@c:1/%2e%2e")).getTarget())
        .isEqualTo("/files/a%20b/%40c%3A1/%252e%252e");
  }

  @Test
  void pathValueCannotNameAnotherResourceOrHost() {
    for (String value : Arrays.asList(".", "..", "", null)) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> api.segment(value))
          .withMessageContaining("'name'");
    }
    for (String value :
        List.of("a/../b", "./a", "a//b", "//other.invalid", "http://other.invalid", "a/")) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> api.segments(value))
          .withMessageContaining("'path'");
    }
    assertThat(server.getRequestCount()).isZero();
  }

  @Test
  void queryValuesHaveOneFormInAnyLocale() {
    Locale original = Locale.getDefault();
    Locale.setDefault(Locale.forLanguageTag("ar-EG"));
    try {
      Map.<Object, String>of(
              "a+b&c={x} d",
              "&p=a%2Bb%26c%3D%7Bx%7D%20d",
              "",
              "&p=",
              Optional.empty(),
              "",
              Arrays.asList(1, null, 2.5),
              "&p=1&p=2.5",
              java.time.temporal.ChronoUnit.HALF_DAYS,
              "&p=HALF_DAYS",
              new BigDecimal("1E+3"),
              "&p=1000",
              LocalDateTime.of(2030, 1, 2, 3, 4),
              "&p=2030-01-02T03%3A04%3A00",
              ZonedDateTime.of(2030, 1, 2, 3, 4, 0, 0, ZoneId.of("Europe/Paris")),
              "&p=2030-01-02T03%3A04%3A00%2B01%3A00")
          .forEach(
              (value, sent) ->
                  assertThat(sentBy(() -> api.query(value)).getTarget())
                      .isEqualTo("/search?fixed=a%20b" + sent));
      assertThat(sentBy(() -> api.query(null)).getTarget()).isEqualTo("/search?fixed=a%20b");
    } finally {
      Locale.setDefault(original);
    }
  }

  @Test
  void recordsMapsAndArraysAreSpread() {
    RecordedRequest request =
        sentBy(
            () ->
                api.spread(
                    new Api.Filter(null, List.of(1, 2), Optional.of("x"), 5, "t"),
                    Map.of("k", List.of("v")),
                    8,
                    9));

    assertThat(request.getTarget())
        .isEqualTo("/search?label=1&label=2&since=x&per_page=5&k=v&id=8&id=9");
    assertThat(request.getHeaders().get("X-Trace")).isEqualTo("t");
    assertThat(sentBy(() -> api.spread(null, null)).getTarget()).isEqualTo("/search");
  }

  @Test
  void narrowerHeaderReplacesWider() {
    Api api =
        ApiClient.of(
            resource(
                builder ->
                    builder
                        .header("x-kind", "resource")
                        .header("X-Own", "kept")
                        .userAgent("me/1")));

    okhttp3.Headers sent =
        sentBy(() -> api.headers("argument", List.of("a", "b"), Map.of("X-Map", "m"))).getHeaders();

    assertThat(sent.toMultimap())
        .contains(
            entry("x-kind", List.of("argument")),
            entry("x-both", List.of("method")),
            entry("x-two", List.of("a", "b")),
            entry("tags", List.of("a", "b")),
            entry("x-map", List.of("m")),
            entry("x-own", List.of("kept")),
            entry("user-agent", List.of("me/1")))
        .doesNotContainKeys("upgrade", "http2-settings");
    assertThat(sentBy(() -> api.headers(null, null, null)).getHeaders().values("X-Kind"))
        .containsExactly("all");
  }

  @Test
  void headerThatCannotBeSentIsRefusedByNameAndNotQuoted() {
    for (String value : List.of("hush\r\nX: y", "hush\n", "hush\0", "hushé")) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> api.headers(value, null, null))
          .withMessageContaining("'X-Kind'")
          .withMessageNotContaining("hush");
    }
    assertThatIllegalArgumentException()
        .isThrownBy(() -> api.headers(null, null, Map.of("Host", "h")))
        .withMessageContaining("transport");
  }

  @Test
  void bodiesAreSentWithTheirTypes() {
    assertBody(
        sentBy(() -> api.json(List.of(new User(1, "é")))),
        "POST",
        "application/json",
        "[{\"id\":1,\"name\":\"é\"}]");
    assertBody(sentBy(() -> api.putText("é", null)), "PUT", "text/plain; charset=UTF-8", "é");
    assertBody(
        sentBy(() -> api.raw(Content.of(new ByteArrayInputStream(new byte[] {'x'}), -1))),
        "PATCH",
        "application/octet-stream",
        "x");
    assertBody(
        sentBy(() -> api.form("a b&", List.of("1", "+"))),
        "POST",
        "application/x-www-form-urlencoded",
        "name=a%20b%26&tag=1&tag=%2B");
    assertThat(sentBy(() -> api.putText("é", "text/csv; charset=ISO-8859-1")).getBody().hex())
        .isEqualTo("e9");
    assertThat(sentBy(() -> api.putText(null, null)).getHeaders().get("Content-Length"))
        .isEqualTo("0");
    assertThat(sentBy(api::trace).getMethod()).isEqualTo("TRACE");
    assertThatIllegalArgumentException().isThrownBy(() -> api.json(null));
  }

  @Test
  void contentTypeThatTheCallerSetsWins() {
    Resource plain = resource(builder -> builder.header("Content-Type", "text/csv"));
    for (Object body :
        List.of(
            new ByteArrayInputStream(new byte[] {'x'}),
            Content.of(new ByteArrayInputStream(new byte[] {'x'}), 1),
            Content.of("x").withMediaType("a/b"))) {
      assertBody(
          sentBy(plain.put("/").header("Content-Type", "image/png").body(body)::send),
          "PUT",
          "image/png",
          "x");
    }
    String form = "application/x-www-form-urlencoded";
    assertBody(
        sentBy(
            plain.post("/").header("Content-Type", form + "; charset=UTF-8").field("a", 1)::send),
        "POST",
        form + "; charset=UTF-8",
        "a=1");

    assertBody(sentBy(plain.post("/").field("a", 1)::send), "POST", form, "a=1");
    assertBody(
        sentBy(plain.post("/").header("Content-Type", "application/json").field("a", 1)::send),
        "POST",
        form,
        "a=1");
    assertBody(
        sentBy(plain.post("/").body(Content.of("x").withMediaType("a/b"))::send),
        "POST",
        "a/b",
        "x");
  }

  @Test
  void multipartTakesTheCallersTypeAndKeepsItsBoundaryRight() {
    for (String type :
        List.of(
            "multipart/related; type=\"application/json\"",
            "multipart/mixed; boundary=\"my own\"")) {
      RecordedRequest sent =
          sentBy(resource().post("/").header("Content-Type", type).part("a", "x")::send);

      String sentType = sent.getHeaders().get("Content-Type");
      String boundary = okhttp3.MediaType.get(sentType).parameter("boundary");
      assertThat(sentType).startsWith(type).containsOnlyOnce("boundary");
      assertThat(sent.getBody().utf8())
          .startsWith("--" + boundary + "\r\n")
          .endsWith("--" + boundary + "--\r\n");
    }
  }

  @Test
  void methodThatExpectsABodySaysSoWhenItHasNone() {
    for (String method : List.of("POST", "PUT", "PATCH")) {
      assertThat(sentBy(resource().call(method, "/")::send).getHeaders().get("Content-Length"))
          .isEqualTo("0");
    }
    assertBody(
        sentBy(resource().delete("/").body("x")::send), "DELETE", "text/plain; charset=UTF-8", "x");
  }

  @Test
  void arrayOfAnyPrimitiveIsSentAsItsElements() {
    assertThat(sentBy(() -> api.flags(new boolean[] {true, false}, 0.1f)).getTarget())
        .isEqualTo("/search?on=true&on=false&ratio=0.1");
    assertThat(
            sentBy(
                    resource()
                            .get("/")
                            .query("p", List.of(new short[] {1}, new byte[] {2}, new char[] {'c'}))
                        ::send)
                .getTarget())
        .isEqualTo("/?p=1&p=2&p=c");
    assertThatIllegalArgumentException().isThrownBy(() -> api.segment(new boolean[] {true}));
  }

  private static void assertBody(RecordedRequest request, String method, String type, String body) {
    assertThat(
            List.of(
                request.getMethod(),
                request.getHeaders().get("Content-Type"),
                request.getBody().utf8()))
        .containsExactly(method, type, body);
  }

  @Test
  void multipartCarriesTextFilesAndObjects(@TempDir java.nio.file.Path folder) throws IOException {
    java.nio.file.Path file = Files.writeString(folder.resolve("a.txt"), "from disk");

    RecordedRequest request = sentBy(() -> api.parts("hi", file, new User(1, "n")));

    String boundary =
        request.getHeaders().get("Content-Type").replace("multipart/form-data; boundary=", "");
    assertThat(request.getBody().utf8().replace(boundary, "B"))
        .isEqualTo(
            """
            --B
            Content-Disposition: form-data; name="title"

            hi
            --B
            Content-Disposition: form-data; name="file"; filename="a.txt"
            Content-Type: text/plain

            from disk
            --B
            Content-Disposition: form-data; name="user"
            Content-Type: application/json

            {"id":1,"name":"n"}
            --B--
            """
                .replace("\n", "\r\n"));
  }

  @Test
  void fileNameArrivesIntactAtAnotherLibrarysParser() {
    String name = "my \"résumé\" 日本.txt";
    Call call = resource().post("/").part("f", Content.of("x").withFileName(name));

    String disposition =
        sentBy(call::send)
            .getBody()
            .utf8()
            .lines()
            .skip(1)
            .findFirst()
            .orElseThrow()
            .split(": ", 2)[1];

    assertThat(
            org.apache.hc.core5.http.message.MessageSupport.parseElements(
                    new org.apache.hc.core5.http.message.BasicHeader("d", disposition))
                .get(0)
                .getParameterByName("filename")
                .getValue())
        .isEqualTo(name);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> resource().post("/").part("f", Content.of("x").withFileName("a\r\nb")));
  }

  @Test
  void inheritedGenericAndDefaultMethodsWork() {
    Users users = RequestTest_UsersClient.of(resource());
    reply(200, "{\"id\":7,\"name\":\"a\"}");
    reply(201, "{\"id\":8,\"name\":\"b\"}");

    assertThat(users.readAll(List.of(7L))).containsExactly(new User(7, "a"));
    assertThat(users.create(new User(0, "b")).id()).isEqualTo(8);
    assertThat(List.of(received(), received()))
        .extracting(RecordedRequest::getTarget)
        .containsExactly("/teams/users/7", "/teams/users");
  }
}
