package dev.belfry.http.call;

import static dev.belfry.http.Messages.get;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.http.Headers;
import dev.belfry.http.Redirects;
import dev.belfry.http.Request;
import dev.belfry.http.Url;
import dev.belfry.http.auth.Credentials;
import dev.belfry.http.settings.SettingsSnapshot;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PreparedCallTest {
  private static final PipelineSetup SETUP =
      new PipelineSetup(
          List.of(), (request, exchange) -> null, Map.of(), Redirects.FOLLOW, 1, null, null);

  private static PreparedCall prepare(String url) {
    Request asked = get(url);
    SettingsSnapshot settings =
        new SettingsSnapshot()
            .withBaseUrl(Url.parse("https://a.test/v1"))
            .under("/users")
            .withHeader("X-Team", "7")
            .withQuery("key", List.of("k"))
            .withCredentials(Credentials.basic("a", "b"));
    return PreparedCall.of(SETUP, settings, asked, Headers.none(), PreparedCall.Reading.WHOLE);
  }

  @Test
  void relativeUrlGoesUnderTheBaseWithAllItsDefaults() {
    PreparedCall call = prepare("/7?tab=all");

    assertThat(call.request().url()).hasToString("https://a.test/v1/users/7?tab=all&key=k");
    assertThat(call.request().headers().allValues("X-Team")).containsExactly("7");
    assertThat(call.credentials()).isNotNull();
  }

  @Test
  void otherOriginGetsOnlyTheUserAgent() {
    PreparedCall call = prepare("https://b.test/7");

    assertThat(call.request().url()).hasToString("https://b.test/7");
    assertThat(call.request().headers().lines())
        .extracting(Map.Entry::getKey)
        .containsExactly("User-Agent", "Accept-Encoding");
    assertThat(call.credentials()).isNull();
  }
}
