package dev.belfry.apache;

import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.fixtures.Waiting;
import dev.belfry.http.CallOptions;
import dev.belfry.http.CallTimeoutException;
import dev.belfry.http.HttpException;
import dev.belfry.http.Resource;
import dev.belfry.transports.RawServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.hc.client5.http.SystemDefaultDnsResolver;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder;
import org.junit.jupiter.api.Test;

class PoolTest {
  private static final String OK = "HTTP/1.1 200 OK\nContent-Length: 2\n\nok";
  private static final CallOptions HURRIED = CallOptions.none().timeout(Duration.ofMillis(50));

  private static Resource api(
      String url, Consumer<PoolingHttpClientConnectionManagerBuilder> pool) {
    return Resource.builder().baseUrl(url).transport(ApacheTransport.create(pool)).build();
  }

  @Test
  void fullPoolMakesACallWaitWithinItsDeadline() throws IOException {
    CountDownLatch answer = new CountDownLatch(1);
    try (RawServer server =
            new RawServer(
                (head, socket) -> {
                  Waiting.await(answer);
                  RawServer.write(socket, OK);
                });
        Resource api = api(server.url(), pool -> pool.setMaxConnPerRoute(2))) {
      var calls =
          IntStream.range(0, 10).mapToObj(n -> api.get("/").fetchAsync(String.class)).toList();
      Waiting.until(() -> server.requests() == 2);

      assertThatExceptionOfType(CallTimeoutException.class)
          .isThrownBy(api.get("/").options(HURRIED)::send);
      answer.countDown();

      assertThat(calls).map(CompletableFuture::join).containsOnly("ok");
      assertThat(server.openConnections()).isEqualTo(2);
    }
  }

  @Test
  void abortsWhileWaitingLoseNoPlace() throws IOException {
    try (RawServer server = RawServer.saying(OK);
        Resource api = api(server.url(), pool -> pool.setMaxConnPerRoute(1))) {
      Waiting.together(
          16,
          thread -> {
            for (int i = 0; i < 100; i++) {
              var interrupt =
                  CompletableFuture.runAsync(
                      Thread.currentThread()::interrupt,
                      CompletableFuture.delayedExecutor(i * 20L, MICROSECONDS, Runnable::run));
              try {
                api.get("/").send();
              } catch (HttpException aborted) {
                assertThat(aborted).hasMessageContaining("interrupted");
              }
              interrupt.join();
              Thread.interrupted();
            }
          });

      assertThat(api.get("/").send().body()).isEqualTo("ok");
    }
  }

  @Test
  void abortDuringTheLookUpOfANameMakesNoConnection() throws IOException {
    CountDownLatch asked = new CountDownLatch(1);
    CountDownLatch known = new CountDownLatch(1);
    var slow =
        new SystemDefaultDnsResolver() {
          @Override
          public InetAddress[] resolve(String host) {
            asked.countDown();
            Waiting.await(known);
            return new InetAddress[] {InetAddress.getLoopbackAddress()};
          }
        };
    try (ServerSocket listener = new ServerSocket(0, 9, InetAddress.getLoopbackAddress())) {
      Resource api =
          api("http://slow.invalid:" + listener.getLocalPort(), pool -> pool.setDnsResolver(slow));
      var call = Waiting.onNewThread(api.get("/")::send);
      Waiting.await(asked);

      api.close();
      known.countDown();

      assertThatThrownBy(call::join).hasMessageContaining("closed");
      listener.setSoTimeout(1);
      assertThatExceptionOfType(SocketTimeoutException.class).isThrownBy(listener::accept);
    }
  }
}
