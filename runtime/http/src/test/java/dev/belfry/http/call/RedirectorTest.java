package dev.belfry.http.call;

import static dev.belfry.http.Messages.get;
import static dev.belfry.http.Messages.headers;
import static dev.belfry.http.Messages.request;
import static dev.belfry.http.Messages.response;
import static dev.belfry.http.Messages.stream;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.http.Content;
import dev.belfry.http.Redirects;
import dev.belfry.http.Request;
import dev.belfry.http.settings.SettingsSnapshot;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RedirectorTest {
  private final List<Request> sent = new ArrayList<>();

  /** Sends a request that is redirected to each location in turn. */
  private void send(Request request, int status, String... locations) {
    Iterator<String> next = List.of(locations).iterator();
    new Redirector(
            Redirects.FOLLOW,
            new SettingsSnapshot().withQuery("key", List.of("k")),
            headers("Accept-Language", "de"),
            hop -> {
              sent.add(hop);
              return completedFuture(
                  next.hasNext()
                      ? response(hop, status, Content.empty(), "Location", next.next())
                      : response(hop, 200, Content.empty()));
            })
        .send(request)
        .join();
  }

  @Test
  void nothingOfTheResourcesOwnGoesToAnotherOrigin() {
    send(
        get("https://a.test/", "Authorization", "x", "Accept-Language", "de", "Accept", "*/*"),
        302,
        "/b",
        "https://b.test/?key=k&p=1");

    assertThat(sent)
        .extracting(hop -> hop.url().toString())
        .containsExactly("https://a.test/", "https://a.test/b?key=k", "https://b.test/?p=1");
    assertThat(sent.get(1).headers().has("Authorization")).isTrue();
    assertThat(sent.get(2).headers()).isEqualTo(headers("Accept", "*/*"));
  }

  @Test
  void postBecomesAGetExceptAfter307And308() {
    Request post = request("POST", "https://a.test/", Content.of("x"));
    IntStream.of(301, 302, 303, 307, 308).forEach(status -> send(post, status, "/b"));

    assertThat(sent)
        .filteredOn(hop -> hop.url().path().equals("/b"))
        .extracting(hop -> hop.method() + hop.body().text())
        .containsExactly("GET", "GET", "GET", "POSTx", "POSTx");
  }

  @Test
  void downgradeLoopAndSpentStreamAreRefused() {
    assertThatThrownBy(() -> send(get("https://a.test/"), 302, "http://a.test/"))
        .hasMessageContaining("https to http");
    assertThatThrownBy(() -> send(get("https://a.test/"), 302, "/ ".repeat(11).split(" ", 0)))
        .hasMessageContaining("no more than 10");
    assertThatThrownBy(() -> send(request("PUT", "https://a.test/", stream("x", 1)), 307, "/b"))
        .hasMessageContaining("cannot be sent again");
  }
}
