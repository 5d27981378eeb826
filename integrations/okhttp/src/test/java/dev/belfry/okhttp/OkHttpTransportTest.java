package dev.belfry.okhttp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.http.ConnectionException;
import dev.belfry.http.Resource;
import dev.belfry.transports.Nginx;
import dev.belfry.transports.Tls;
import dev.belfry.transports.WithTransport;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import mockwebserver3.MockResponse;
import mockwebserver3.MockWebServer;
import okhttp3.FormBody;
import okhttp3.OkHttpClient;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A client that the user has configured. */
class OkHttpTransportTest {
  @Test
  void postWhoseBodyAnInterceptorReplacedIsSentOnce(@TempDir Path folder) throws IOException {
    OkHttpClient client =
        new OkHttpClient.Builder()
            .sslSocketFactory(Tls.BOTH_SIDES.sslSocketFactory(), Tls.BOTH_SIDES.trustManager())
            .addInterceptor(
                chain ->
                    chain.proceed(
                        chain
                            .request()
                            .newBuilder()
                            .post(new FormBody.Builder().add("key", "1").build())
                            .build()))
            .build();
    try (Nginx nginx = new Nginx(folder, "location = /drop { return 444; }");
        Resource api =
            Resource.builder()
                .baseUrl(nginx.url(true))
                .transport(OkHttpTransport.create(client))
                .build()) {
      assertThatThrownBy(api.post("/drop")::send).isInstanceOf(ConnectionException.class);

      assertThat(nginx.calls(1)).containsExactly("POST /drop HTTP/2.0");
    }
  }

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
        assertThat(api.get(WithTransport.url(server)).send().status()).isEqualTo(302);
      }

      assertThat(WithTransport.received(server).getHeaders().get("X-Mine")).isEqualTo("yes");
      assertThat(client.connectionPool().idleConnectionCount()).isEqualTo(1);
      assertThat(client.dispatcher().executorService().isShutdown()).isFalse();
    }
  }
}
