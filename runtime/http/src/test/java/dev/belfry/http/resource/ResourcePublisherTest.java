package dev.belfry.http.resource;

import static dev.belfry.http.Messages.get;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ResourcePublisherTest {
  @Test
  void callHasOneLastEventAndNoQueryInAny() {
    ResourcePublisher news = new ResourcePublisher(null);
    List<String> heard = new ArrayList<>();
    news.emitter().on("request.*", event -> heard.add(event.name() + " " + event.args().get(2)));
    ResourcePublisher.CallNews call = news.about(get("https://a.test/x?key=k"));

    call.started();
    call.finished(500, Duration.ZERO);
    call.failed(new IllegalStateException());
    assertThat(heard)
        .containsExactly("request.started https://a.test/x", "request.finished https://a.test/x");
  }
}
