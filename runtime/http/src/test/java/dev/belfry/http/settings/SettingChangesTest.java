package dev.belfry.http.settings;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.http.Rule;
import dev.belfry.http.Url;
import dev.belfry.http.auth.Credentials;
import dev.belfry.http.resource.ResourcePublisher;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SettingChangesTest {
  @Test
  void eachDifferenceIsPublishedWithoutItsSecretAndTheRestIsKept() {
    ResourcePublisher news = new ResourcePublisher(null);
    List<String> heard = new ArrayList<>();
    news.emitter().on("update.*", event -> heard.add(event.toString()));
    SettingsSnapshot before =
        new SettingsSnapshot()
            .withBaseUrl(Url.parse("https://a.test/"))
            .withHeader("Kept", "1")
            .withQuery("kept", List.of("1"))
            .withUserAgent("kept")
            .withTimeout(Duration.ofSeconds(1))
            .withCredentials(Credentials.basic("a", "b"))
            .withRules(List.of(Rule.forAll()), rule -> routing -> {});

    new SettingChanges(
            news, "pin"::equals, before, before.withHttpsOnly(true).withHeader("Pin", "7391"))
        .publish();
    assertThat(heard)
        .containsExactly(
            "update.header[pin, null, ***]", "update.httpsOnly[httpsOnly, false, true]");
  }
}
