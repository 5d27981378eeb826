package dev.belfry.acceptance.parsers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.codec.json.JsonObject;
import dev.belfry.events.names.NameSyntax;
import dev.belfry.fixtures.Log;
import dev.belfry.http.BodyException;
import dev.belfry.http.CallOptions;
import dev.belfry.http.Content;
import dev.belfry.http.ErrorEventException;
import dev.belfry.http.Headers;
import dev.belfry.http.Resource;
import dev.belfry.http.Response;
import dev.belfry.http.Url;
import dev.belfry.http.interceptors.Cache;
import dev.belfry.http.interceptors.Xsrf;
import dev.belfry.http.syntax.Links;
import dev.belfry.http.syntax.PathTemplate;
import dev.belfry.jackson.JacksonCodec;
import dev.belfry.plugins.Version;
import dev.belfry.plugins.VersionRange;
import java.io.IOException;
import java.net.CookieHandler;
import java.net.URI;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Whatever it is given, each parser throws only what it declares, and takes linear time. */
@Tag("slow")
class ParsersTest {
  private static final JacksonCodec JSON = JacksonCodec.create();

  @RegisterExtension final Log log = new Log();

  record Chunk(int n) {}

  /** Answers every request with these headers, which are one to a line, and this body. */
  private static Resource.Builder answering(String headers, String body) {
    List<Map.Entry<String, String>> lines =
        headers
            .lines()
            .map(line -> line.split(": ", 2))
            .filter(parts -> parts.length == 2)
            .limit(20)
            .map(parts -> Map.entry(parts[0], parts[1]))
            .toList();
    return Resource.builder()
        .baseUrl("https://api.example.org")
        .codec(JSON)
        .transport(
            (request, exchange) ->
                Response.of(request, 200, Headers.received(lines), Content.of(body)));
  }

  private static void getTwice(Resource.Builder builder) {
    try (Resource api = builder.build()) {
      api.get("/a/b").send();
      api.get("/a/b").send();
    }
  }

  @Test
  void cookies() throws Exception {
    new Mutations(
            line -> {
              getTwice(answering("Set-Cookie: " + line, "").cookies().use(Xsrf.create()));
              getTwice(answering("Set-Cookie: " + line, "").cookies(new Echo()));
            })
        .check(
            "id=\"a b\"; Domain=.example.org; Path=/a; Secure; Max-Age=60",
            "XSRF-TOKEN=a%20b; Expires=Sun, 18-Apr-2077 21:06:29 GMT; HttpOnly",
            "$Version=\"1\"; a=\"b\";$Path=\"/\"");
  }

  /** Gives back what it was given, so that no parser of the JDK's is measured. */
  private static final class Echo extends CookieHandler {
    private List<String> lines = List.of();

    @Override
    public Map<String, List<String>> get(URI uri, Map<String, List<String>> headers) {
      return Map.of("Cookie", lines);
    }

    @Override
    public void put(URI uri, Map<String, List<String>> headers) {
      lines = headers.get("Set-Cookie");
    }
  }

  @Test
  void cacheHeaders() throws Exception {
    new Mutations(
            headers -> getTwice(answering(headers, "x").use(Cache.inMemory(1 << 20))),
            BodyException.class)
        .check(
            "Cache-Control: private, max-age=\"60\", no-cache=\"a, b\"\nAge: 7, 0\nETag: W/\"1\"",
            "Expires: Sun, 06 Nov 2094 08:49:37 GMT\nDate: Sunday, 06-Nov-94 08:49:37 GMT",
            "Last-Modified: Sun Nov  6 08:49:37 1994\nVary: Accept, X\nConnection: a, b",
            "Content-Type: text/plain; charset=\"utf-8\"; q=1\nContent-Encoding: identity, none");
  }

  @Test
  void urls() throws Exception {
    Url base = Url.parse("https://example.org/a/b?c");
    new Mutations(
            text -> {
              Url url = base.resolve(text);
              assertThat(url.queryParameters()).isNotNull();
              assertThat(Url.parse(text).toString()).isNotNull();
            },
            IllegalArgumentException.class)
        .check(
            "https://ann:p%40ss@www.example.org:8443/a/./b/../c%20d;e?x=1&y=%C3%A9#top",
            "http://[::ffff:1.2.3.4]:80/", "http://b\u00fccher.example/", "../../g/./h?y");
  }

  @Test
  void links() throws Exception {
    new Mutations(header -> Links.find(header, "next"))
        .check("<a,b>; title=\"x\\\";y\"; rel=prev, <?page=2>;REL=\"last next\";anchor");
  }

  @Test
  void pathTemplates() throws Exception {
    new Mutations(PathTemplate::parse, IllegalArgumentException.class)
        .check("/users/{id}/files/:name?tab=all", "https://example.org:8443/{a}.json");
  }

  @Test
  void streams() throws Exception {
    for (String type : List.of("text/event-stream", "application/x-ndjson")) {
      new Mutations(
              body -> {
                try (Resource api = answering("Content-Type: " + type, body).build()) {
                  api.get("/")
                      .options(CallOptions.none().until("[DONE]").failOn("error"))
                      .events(Chunk.class)
                      .forEach(event -> {});
                }
              },
              BodyException.class,
              ErrorEventException.class)
          .check(
              type.startsWith("text")
                  ? "\uFEFFretry: 010\r\nid: 7\nevent: e\ndata: {\"n\":\ndata: 1}\n\n: hi\n\ndata: [DONE]\n\nevent: error\n\n"
                  : "{\"n\":1}\r\n\n{\"n\":2}\n[DONE]\n");
    }
  }

  @Test
  void names() throws Exception {
    new Mutations(NameSyntax.STANDARD::name, IllegalArgumentException.class)
        .check("shop.order/placed");
    new Mutations(
            text -> NameSyntax.STANDARD.pattern(text).matches(List.of("a", "b", "c")),
            IllegalArgumentException.class)
        .check("shop.*.placed", "a.**.c, b/*");
  }

  @Test
  void ranges() throws Exception {
    Version version = Version.parse("1.2.3-rc.1");
    new Mutations(Version::parse, IllegalArgumentException.class).check("1.20.3-rc.1+build.5");
    new Mutations(
            text -> VersionRange.parse(text).includes(version), IllegalArgumentException.class)
        .check(">=1.2.3-rc.1 <2.0.0 || ^3.1", "1.2 - 2.x || ~ 1.2.3+b || *");
  }

  @Test
  void jsonSplitter() throws Exception {
    new Mutations(text -> new JsonObject(text.getBytes(UTF_8), JSON).text("a"), IOException.class)
        .check(
            " {\"a\": \"x\\\"\\u00e9\", \"b\\n\": [1, {\"c\": [null]}], \"d\": -1.5e3, \"e\": {}} ");
  }
}
