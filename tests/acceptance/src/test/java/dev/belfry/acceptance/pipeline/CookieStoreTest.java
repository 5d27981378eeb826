package dev.belfry.acceptance.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.fixtures.Conformance;
import dev.belfry.fixtures.Log;
import dev.belfry.http.Resource;
import dev.belfry.http.Url;
import java.net.CookieManager;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class CookieStoreTest extends BlockingAndAsync {
  @RegisterExtension final Log log = new Log();
  private Resource api;

  @BeforeEach
  void keepCookies() {
    api = resource(builder -> builder.baseUrl("https://api.example.org").cookies());
  }

  private void set(String url, String... lines) {
    server.then(
        200, "", Stream.of(lines).map(line -> "Set-Cookie: " + line).toArray(String[]::new));
    send(api.call("GET", Url.parse(url)));
  }

  private String sentTo(String url) {
    send(api.call("GET", Url.parse(url)));
    return server.sent.get(server.sent.size() - 1).headers().firstValue("Cookie").orElse("");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          /                        | s=1; Domain=example.org  | https://www.example.org/      | s=1
          /                        | s="a b"                  | /                             | s="a b"
          /                        | s=a,b; Max-Age=60        | /                             | s=a,b
          /                        | s=1                      | https://a.api.example.org/    | ''
          /                        | s=1                      | https://api.example.org:8443/ | ''
          /                        | s=1; Domain=example.org  | https://api.example.org:8443/ | ''
          /                        | s=1; Domain=example.org; Secure | http://www.example.org/ | ''
          http://api.example.org/  | s=1                      | /                             | s=1
          /a/b                     | s=1                      | /ab                           | ''
          https://shop.co.uk/      | s=1; Domain=co.uk        | https://bank.co.uk/           | ''
          https://a.shop.co.uk/    | s=1; Domain=shop.co.uk   | https://shop.co.uk/           | s=1
          http://10.0.0.1/         | s=1; Domain=0.0.1        | http://11.0.0.1/              | ''
          http://localhost/        | s=1; Domain=localhost    | http://localhost/             | s=1
          http://a_b.test/         | s=1                      | http://a_b.test/              | s=1
          /                        | __Host-s=1; Path=/       | /                             | ''
          /                        | __Host-s=1; Path=/; Secure | /                           | __Host-s=1
          """)
  void cookieGoesWhereItShould(String from, String line, String to, String sent) {
    set(from, line);
    assertThat(sentTo(to)).isEqualTo(sent);
  }

  @Test
  void cookieExpiresByTheResourcesClockOrAtOnce() {
    set("/", "a=1; Max-Age=60; Expires=Thu, 01 Jan 1970 00:00:00 GMT", "b=2", "c=3");
    set("/", "b=2; Max-Age=-1");
    clock.advance(Duration.ofSeconds(59));
    assertThat(sentTo("/")).isEqualTo("a=1; c=3");
    clock.advance(Duration.ofSeconds(1));
    assertThat(sentTo("/")).isEqualTo("c=3");
  }

  @Test
  void fullStoreDropsWhatIsLeastUsedAndSaysSo() {
    set("/", "session=1");
    for (int host = 0; host < 40; host++) {
      set(
          "https://h" + host + ".test/",
          IntStream.range(0, 200).mapToObj(n -> "c" + n + "=1").toArray(String[]::new));
      assertThat(sentTo("/")).isEqualTo("session=1");
    }

    assertThat(sentTo("https://h0.test/")).isEmpty();
    assertThat(sentTo("https://h39.test/").split("; ", 0)).hasSize(180).startsWith("c20=1");
    assertThat(log.messages()).singleElement().asString().contains("too many");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"s=1; Domain=example.org", "s=\"a b\"", "s=1; Max-Age=-1", "s=a,b; Max-Age=60"})
  void cookieThatTheJdksManagerMisreadsIsPointedOut(String line) {
    api =
        resource(
            builder -> builder.baseUrl("https://api.example.org").cookies(new CookieManager()));
    set("/", "plain=1", "wide=1; Domain=.example.org");
    assertThat(log.messages()).isEmpty();

    set("/", line, line);

    assertThat(log.messages()).singleElement().asString().contains("cookies() with no argument");
  }

  @Test
  void outsideCasesPassBarThoseThatAreNotAscii() {
    JsonNode cases = JsonMapper.shared().readTree(Conformance.file("cookies.json"));
    Url from = Url.parse("http://home.example.org:8888/cookie-parser");
    Clock then = Clock.fixed(Instant.parse("2017-06-01T00:00:00Z"), ZoneOffset.UTC);
    List<String> failed = new ArrayList<>();

    for (JsonNode each : cases) {
      api =
          resource(
              builder -> builder.baseUrl("http://home.example.org:8888").clock(then).cookies());
      set(
          from.toString(),
          each.get("received").valueStream().map(JsonNode::asString).toArray(String[]::new));
      String expected =
          each.get("sent")
              .valueStream()
              .map(pair -> pair.get("name").asString() + "=" + pair.get("value").asString())
              .collect(Collectors.joining("; "));
      if (!sentTo(from.resolve(each.path("sent-to").asString("/cookie-parser-result")).toString())
          .equals(expected)) {
        failed.add(each.get("test").asString());
      }
    }

    assertThat(cases.size()).isEqualTo(218);
    assertThat(failed).containsExactly("CHARSET0001", "CHARSET0002", "CHARSET0003", "CHARSET0004");
  }
}
