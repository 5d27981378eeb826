package dev.belfry.transports;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.fixtures.Waiting;
import dev.belfry.http.Resource;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Ordinary calls to a real server, over TLS with HTTP/2 on offer. */
@Tag("slow")
class NginxTest extends WithTransport {
  @TempDir Path folder;
  private Nginx nginx;

  private Resource api(boolean secure, String directives) throws IOException {
    nginx = closing(new Nginx(folder, directives));
    return resource(
        builder -> builder.baseUrl(nginx.url(secure)).transport(wire.trusting(Tls.BOTH_SIDES)));
  }

  private static String post(Resource api, int number) {
    return api.post("/ok").query("n", number).body("x").fetch(String.class);
  }

  private void assertEachArrivedOnce(int count) {
    String protocol = wire.prefersHttp2() ? " HTTP/2.0" : " HTTP/1.1";
    assertThat(nginx.calls(count))
        .containsExactlyInAnyOrderElementsOf(
            IntStream.range(0, count).mapToObj(n -> "POST /ok?n=" + n + protocol).toList());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 8})
  void connectionsThatTheServerRetiresCostNoCall(int threads) throws IOException {
    Resource api = api(true, "keepalive_requests 20;");
    AtomicInteger next = new AtomicInteger();

    Waiting.together(
        threads,
        thread ->
            IntStream.range(0, 200 / threads).forEach(n -> post(api, next.getAndIncrement())));

    assertEachArrivedOnce(200);
  }

  @Test
  void moreCallsAtOnceThanTheServerHasStreamsAllSucceed() throws IOException {
    Resource api = api(true, "http2_max_concurrent_streams 8;");
    Waiting.together(60, thread -> post(api, thread));
    assertEachArrivedOnce(60);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void earlyRefusalOfAnUploadIsItsStatus(boolean secure) throws IOException {
    Resource api =
        api(
            secure,
            "client_max_body_size 30m; location = /401 { return 401; } location = /403 { return 403; } location = /small { client_max_body_size 1k; return 200; }");

    assertThat(api.post("/401").body(new byte[100_000]).send().status()).isEqualTo(401);
    assertThat(api.post("/403").body(new byte[20 << 20]).send().status()).isEqualTo(403);
    assertThat(api.put("/small").body(new byte[5 << 20]).sendAsync().join().status())
        .isEqualTo(413);
    assertThat(post(api, 0)).isEqualTo("ok");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void restartOfTheServerCostsNoGet(boolean secure) throws IOException {
    Resource api = api(secure, "");
    Waiting.together(3, thread -> api.get("/ok").send());

    nginx.close();
    nginx.start();

    assertThat(IntStream.range(0, 3).mapToObj(n -> api.get("/ok").fetch(String.class)))
        .containsOnly("ok");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void connectionThatTheServerFoundIdleCostsNoPost(boolean secure) throws Exception {
    Resource api = api(secure, "keepalive_timeout 30ms;");

    for (int n = 0; n < 3; n++) {
      assertThat(post(api, n)).isEqualTo("ok");
      Thread.sleep(250); // The server's own timer is the subject.
    }

    assertThat(nginx.calls(3)).hasSize(3);
  }

  @Test
  void uploadWhoseSourceFailsLeavesNoFileAndAWholeOneDoes() throws IOException {
    Resource api =
        api(
            true,
            "client_max_body_size 9m; location /put/ { dav_methods PUT; create_full_put_path on; }");
    byte[] whole = new byte[300_000];

    assertThatThrownBy(api.put("/put/cut").body(UploadTest.failingAfter(whole.length))::send)
        .hasMessageContaining("disk gone");
    assertThat(api.put("/put/whole").body(new ByteArrayInputStream(whole)).send().status())
        .isEqualTo(201);

    nginx.calls(2);
    assertThat(nginx.files().resolve("put/cut")).doesNotExist();
    assertThat(api.get("/put/whole").fetch(byte[].class)).isEqualTo(whole);
  }

  @Test
  void compressedAndRangedFilesArrive() throws IOException {
    Resource api = api(true, "gzip on; gzip_types *;");
    String text = "bell ".repeat(40_000);
    Files.writeString(nginx.files().resolve("a"), text);

    assertThat(api.get("/a").fetch(String.class)).isEqualTo(text);
    assertThat(api.head("/a").send().body()).isEmpty();
    assertThat(api.get("/a").header("Range", "bytes=1-3").fetch(String.class)).isEqualTo("ell");
  }
}
