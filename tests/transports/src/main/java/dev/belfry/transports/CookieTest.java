package dev.belfry.transports;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.http.Content;
import dev.belfry.http.Resource;
import dev.belfry.http.Response;
import dev.belfry.http.Transport;
import dev.belfry.http.interceptors.Cache;
import java.io.IOException;
import java.net.CookieManager;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import mockwebserver3.MockWebServer;
import mockwebserver3.RecordedRequest;
import org.junit.jupiter.api.Test;

class CookieTest extends WithTransport {
  private final CookieManager jar = new CookieManager();

  private static List<String> cookies(RecordedRequest request) {
    return request.getHeaders().values("Cookie");
  }

  @Test
  void cookiesAreKeptAcrossRedirectsAndCallsInTheirPlainForm() {
    Resource api = resource(builder -> builder.cookies(jar));
    reply(
        302,
        "",
        "Location: /home",
        "Set-Cookie: id=1; Max-Age=60; Path=/; HttpOnly",
        "Set-Cookie: deep=2; Path=/deep");
    reply(302, "", "Location: /out", "Set-Cookie: id=3; Max-Age=60; Path=/");
    reply(200, "");

    api.post("/login").header("Cookie", "own=0").sendAsync().join();

    assertThat(List.of(received(), received(), received()))
        .flatMap(CookieTest::cookies)
        .containsExactly("own=0", "own=0; id=1", "own=0; id=3");
    assertThat(cookies(sentBy(api.get("/deep/a")::send))).containsExactly("deep=2; id=3");
    assertThat(cookies(sentBy(api.get("/").header("Cookie", "id=mine")::send)))
        .containsExactly("id=mine");
    reply(200, "", "Set-Cookie: id=; Max-Age=0; Path=/");
    api.get("/").send();
    received();
    assertThat(cookies(sentBy(api.get("/")::send))).isEmpty();
  }

  @Test
  void eachOriginGetsOnlyItsOwn() throws IOException {
    MockWebServer other = start(new MockWebServer());
    Resource api = resource(builder -> builder.cookies(jar));
    jar.put(URI.create(url(server) + "/"), Map.of("Set-Cookie", List.of("seeded=0")));
    reply(302, "", "Location: " + url(other), "Set-Cookie: ours=1; Path=/");
    other.enqueue(response(302, "", "Location: /again", "Set-Cookie: theirs=2; Path=/"));
    other.enqueue(response(302, "", "Location: " + url(server)));
    reply(200, "");

    api.get("/").send();

    assertThat(List.of(received(), received(other), received(other), received()))
        .map(CookieTest::cookies)
        .containsExactly(
            List.of("seeded=0"), List.of(), List.of("theirs=2"), List.of("seeded=0; ours=1"));
  }

  @Test
  void cookieKeepsItsOriginAfterANamesakeAndAmongResources() throws IOException {
    MockWebServer other = start(new MockWebServer());
    reply(200, "", "Set-Cookie: id=1; Path=/", "Set-Cookie: id=2; Path=/admin");
    other.enqueue(response(200, ""));
    resource(builder -> builder.cookies(jar)).get("/").send();

    resource(builder -> builder.baseUrl(url(other)).cookies(jar)).get("/").send();

    assertThat(cookies(received(other))).isEmpty();
  }

  @Test
  void subdomainGetsOnlyCookiesThatNameTheirDomain() {
    List<String> sent = new ArrayList<>();
    Transport offline =
        (request, exchange) -> {
          sent.addAll(request.headers().allValues("Cookie"));
          var set =
              List.of(
                  Map.entry("Set-Cookie", "host=1"),
                  Map.entry("Set-Cookie", "wide=2; Domain=.shop.test"));
          return Response.of(
              request,
              200,
              dev.belfry.http.Headers.received(
                  request.url().host().equals("shop.test") ? set : List.of()),
              Content.empty());
        };
    Resource api =
        resource(builder -> builder.baseUrl("http://shop.test").transport(offline).cookies(jar));

    List.of("/", "http://cdn.shop.test/", "http://other.test/", "https://shop.test/")
        .forEach(url -> api.get(url).send());

    assertThat(sent).containsExactly("wide=2", "host=1; wide=2");
  }

  @Test
  void cacheKeepsSessionsApart() {
    Resource api = resource(builder -> builder.cookies(jar).use(Cache.inMemory(1 << 20)));
    reply(200, "guest", "Cache-Control: max-age=60");
    reply(200, "", "Set-Cookie: id=ann; Path=/");
    reply(200, "ann", "Cache-Control: max-age=60");

    api.get("/me").send();
    api.post("/login").send();

    assertThat(List.of(api.get("/me").send().body(), api.get("/me").send().body()))
        .containsOnly("ann");
    assertThat(server.getRequestCount()).isEqualTo(3);
  }
}
