package dev.belfry.acceptance.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.http.Resource;
import dev.belfry.okhttp.OkHttpTransport;
import java.io.IOException;
import java.net.InetAddress;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import mockwebserver3.MockResponse;
import mockwebserver3.MockWebServer;
import okhttp3.OkHttpClient;
import org.junit.jupiter.api.Test;

/** A client that the user has configured. */
class OkHttpTransportTest {
  @Test
  void itsInterceptorsAndConnectionsAreSharedButNotItsRedirectsOrTimeouts() throws IOException {
    OkHttpClient client =
        new OkHttpClient.Builder()
            .readTimeout(Duration.ofMillis(1))
            .callTimeout(Duration.ofMillis(1))
            .addInterceptor(
                chain ->
                    chain.proceed(chain.request().newBuilder().header("X-Mine", "yes").build()))
            .build();
    try (MockWebServer server = new MockWebServer()) {
      server.start(InetAddress.getLoopbackAddress(), 0);
      server.enqueue(
          new MockResponse.Builder()
              .code(302)
              .addHeader("Location: /a")
              .headersDelay(50, TimeUnit.MILLISECONDS)
              .build());

      try (Resource api =
          Resource.builder()
              .transport(OkHttpTransport.create(client))
              .redirects(dev.belfry.http.Redirects.HAND_BACK)
              .build()) {
        assertThat(api.get(OnEachTransport.url(server)).send().status()).isEqualTo(302);
      }

      assertThat(OnEachTransport.received(server).getHeaders().get("X-Mine")).isEqualTo("yes");
      assertThat(client.connectionPool().idleConnectionCount()).isEqualTo(1);
      assertThat(client.dispatcher().executorService().isShutdown()).isFalse();
    }
  }
}
