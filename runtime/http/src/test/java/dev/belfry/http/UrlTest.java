package dev.belfry.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import dev.belfry.fixtures.Conformance;
import dev.belfry.http.Url.Print;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UrlTest {
  private final Url url = Url.parse("HTTPS://ann:p%40ss@Example.com:8443/a b/é?x=1&y=a+b&x=2#top");

  @Test
  void partsAreReadAndNormalised() {
    assertThat(
            List.of(
                url.scheme(),
                url.user(),
                url.password(),
                url.host(),
                url.port(),
                url.path(),
                url.query(),
                url.fragment()))
        .containsExactly(
            "https", "ann", "p@ss", "example.com", 8443, "/a%20b/%C3%A9", "x=1&y=a+b&x=2", "top");
    assertThat(url.queryParameters())
        .containsExactly(entry("x", List.of("1", "2")), entry("y", List.of("a b")));
    assertThat(Url.parse("http://[::1]:81").host()).isEqualTo("[::1]");
    assertThat(Url.parse("http://bücher.example").host()).isEqualTo("xn--bcher-kva.example");
    assertThat(Url.parse("http://a:80/"))
        .isEqualTo(Url.parse("http://A/"))
        .hasSameHashCodeAs(Url.parse("http://A/"));
  }

  @Test
  void withersChangeOnePartAndLeaveTheOriginal() {
    Url changed =
        url.withScheme("http")
            .withUser("", "")
            .withHost("b.org")
            .resetPort()
            .withPath("p?q")
            .withQuery("?z")
            .withFragment("");

    assertThat(changed).hasToString("http://b.org/p%3Fq?z");
    assertThat(url.withQueryParameter("x", "&").plusQueryParameter("n", "").query())
        .isEqualTo("x=%26&y=a+b&n=");
    assertThat(url.withQueryParameter("x").withQueryParameter("y").print(Print.NO_USER))
        .isEqualTo("https://example.com:8443/a%20b/%C3%A9#top");
    assertThat(url.port()).isEqualTo(8443);
  }

  @ParameterizedTest
  @CsvSource({
    "http,80",
    "https,443",
    "ssh,22",
    "ldap,389",
    "ldaps,636",
    "ftp,21",
    "ftps,990",
    "sftp,22",
    "other,-1"
  })
  void defaultPortsAreIanas(String scheme, int port) {
    assertThat(Url.parse(scheme + "://h:1").resetPort().port()).isEqualTo(port);
  }

  @Test
  void customDefaultPortStaysWithItsUrl() {
    Url redis = Url.parse("redis://h:6379/0").withDefaultPort("redis", 6379);
    assertThat(redis.withPath("/1")).hasToString("redis://h/1");
    assertThat(Url.parse("redis://h").port()).isEqualTo(-1);
  }

  @Test
  void printingForcesOrLeavesOutPartsAndHidesThePassword() {
    assertThat(url.toString()).startsWith("https://ann:***@example.com:8443/");
    assertThat(url.toUri().getUserInfo()).isEqualTo("ann:p@ss");
    assertThat(
            url.print(
                Print.NO_SCHEME,
                Print.NO_USER,
                Print.NO_PORT,
                Print.NO_PATH,
                Print.NO_QUERY,
                Print.NO_FRAGMENT))
        .isEqualTo("example.com");
    assertThat(Url.parse("https://h").print(Print.FORCE_PORT, Print.FORCE_PATH))
        .isEqualTo("https://h:443/");
    assertThat(url.format("{{protocol}} $1 {{ host }}:{{port}}"))
        .isEqualTo("https $1 example.com:8443");
    assertThatThrownBy(() -> url.format("{{hots}}")).hasMessageContaining("Did you mean 'host'?");
  }

  @ParameterizedTest
  @CsvSource({
    "http://a:80/x,true,true",
    "https://a,false,true",
    "http://a:81,false,false",
    "http://b,false,false"
  })
  void sameOriginWithAndWithoutTheScheme(String other, boolean same, boolean sameWithoutScheme) {
    assertThat(Url.parse("http://a").isSameOrigin(Url.parse(other))).isEqualTo(same);
    assertThat(Url.parse("http://a").isSameOriginIgnoringScheme(Url.parse(other)))
        .isEqualTo(sameWithoutScheme);
  }

  @Test
  void localMeansLoopbackOrThisMachine() {
    Stream<String> own =
        Url.localAddresses().stream()
            .filter(address -> address.getAddress().length == 4)
            .map(InetAddress::getHostAddress);
    assertThat(
            Stream.concat(own, Stream.of("localhost", "127.9.9.9", "[::1]", Url.localHostName())))
        .allMatch(host -> url.withHost(host).isLocal());
    assertThat(Stream.of("example.com", "127.example.com", "203.0.113.9", "localhost.example.com"))
        .noneMatch(host -> url.withHost(host).isLocal());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "http://a:99999",
        "http://a:x",
        "http://a b/",
        "http://a\\@b/",
        "1x://a",
        "http://[::1"
      })
  void malformedUrlIsRefused(String text) {
    assertThatIllegalArgumentException().isThrownBy(() -> Url.parse(text));
  }

  @Test
  void resolvesEveryExampleOfTheRfc() throws IOException {
    String json = Files.readString(Conformance.file("url-resolution.json"));
    Url base = Url.parse(json.replaceFirst("(?s).*\"base\": \"(.*?)\".*", "$1"));

    assertThat(
            Pattern.compile("\"reference\": \"(.*)\",\\s*\"target\": \"(.*)\"")
                .matcher(json)
                .results()
                .toList())
        .hasSize(json.split("\"reference\"", -1).length - 1)
        .isNotEmpty()
        .allSatisfy(row -> assertThat(base.resolve(row.group(1))).hasToString(row.group(2)));
  }
}
