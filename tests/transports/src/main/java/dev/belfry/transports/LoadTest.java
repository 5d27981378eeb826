package dev.belfry.transports;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.fixtures.Jvm;
import dev.belfry.fixtures.Ports;
import dev.belfry.fixtures.Waiting;
import dev.belfry.http.Call;
import dev.belfry.http.CallOptions;
import dev.belfry.http.CallTimeoutException;
import dev.belfry.http.ConnectionException;
import dev.belfry.http.Resource;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** With many threads no call to a healthy server fails, and no aborted one leaves a connection. */
class LoadTest extends WithTransport {
  private static final int THREADS = 512;

  @TempDir Path folder;

  private Resource nginx() throws IOException {
    Nginx nginx = closing(new Nginx(folder, ""));
    return resource(builder -> builder.baseUrl(nginx.url(false)));
  }

  private static void callOk(Resource api, int number) {
    Call call = number % 2 == 0 ? api.get("/ok") : api.post("/ok").body("x");
    assertThat(number % 3 == 0 ? call.sendAsync().join().body() : call.send().body())
        .isEqualTo("ok");
  }

  @Test
  void noCallOfManyThreadsFails() throws IOException {
    Resource api = nginx();

    Waiting.together(
        THREADS, thread -> IntStream.range(thread, thread + 12).forEach(n -> callOk(api, n)));
  }

  @Test
  void noCallOfVirtualThreadsFails() throws Exception {
    Assumptions.assumeTrue(Runtime.version().feature() >= 21, "This JDK has no virtual threads.");
    Resource api = nginx();
    ExecutorService threads =
        (ExecutorService) Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);

    IntStream.range(0, 3000)
        .mapToObj(n -> CompletableFuture.runAsync(() -> callOk(api, n), threads))
        .toList()
        .forEach(CompletableFuture::join);
  }

  /** The server never ends a response, nor a handshake, so no connection may be kept. */
  @ParameterizedTest
  @CsvSource({"http, ''", "http, 'HTTP/1.1 200 OK\nContent-Length: 9\n\nhalf'", "https, ''"})
  @Tag("slow")
  void stormOfAbortsLeavesNoConnection(String scheme, String start) throws IOException {
    RawServer silent = closing(RawServer.saying(start));
    Resource api = resource(builder -> builder.baseUrl(silent.url().replace("http", scheme)));

    Waiting.together(
        THREADS / 4,
        thread -> {
          Random random = new Random(thread);
          IntStream.range(0, 6).forEach(n -> abortOne(api, n % 3, 1 + random.nextInt(60)));
        });

    // OkHttp keeps a connection that was made for a cancelled call, and never used, for the next.
    Waiting.until(() -> silent.openConnectionsWithRequests() == 0);
    api.close();
    Waiting.until(() -> silent.openConnections() == 0);
  }

  private static void abortOne(Resource api, int how, int millis) {
    var soon = CompletableFuture.delayedExecutor(millis, MILLISECONDS, Runnable::run);
    if (how == 0) {
      Call call = api.get("/").options(CallOptions.none().timeout(Duration.ofMillis(millis)));
      assertThatExceptionOfType(CallTimeoutException.class).isThrownBy(call::send);
    } else if (how == 1) {
      CompletableFuture<?> call = api.post("/").sendAsync();
      soon.execute(() -> call.cancel(true));
      assertThatThrownBy(call::join).isInstanceOf(CancellationException.class);
    } else {
      soon.execute(Thread.currentThread()::interrupt);
      assertThatThrownBy(api.get("/")::send).hasMessageContaining("interrupted");
      assertThat(Thread.interrupted()).isTrue();
    }
  }

  @Test
  @Tag("slow")
  void asynchronousCallsNeedNoCommonPool() throws Exception {
    String option = "-Djava.util.concurrent.ForkJoinPool.common.parallelism=";

    assertThat(Jvm.run(List.of(option + 3), CommonPool.class, "3")).contains("done");
    // With a pool of one, the JDK 17 starts a thread for each task instead.
    assertThat(Jvm.run(List.of(option + 1), CommonPool.class, "0")).contains("done");
  }

  static final class CommonPool {
    public static void main(String[] args) throws IOException {
      int busy = Integer.parseInt(args[0]);
      CountDownLatch started = new CountDownLatch(busy);
      for (int i = 0; i < busy; i++) {
        ForkJoinPool.commonPool()
            .execute(
                () -> {
                  started.countDown();
                  Waiting.await(new CountDownLatch(1));
                });
      }
      Waiting.await(started);
      try (RawServer server = RawServer.saying("HTTP/1.1 200 OK\nContent-Length: 2\n\nok");
          Resource api =
              Resource.builder()
                  .baseUrl(server.url())
                  .transport(Wire.underTest().create())
                  .timeout(Duration.ofSeconds(10))
                  .build()) {
        ThreadMXBean threads = ManagementFactory.getThreadMXBean();
        long before = threads.getTotalStartedThreadCount();
        for (int i = 0; i < 200; i++) {
          assertThat(api.get("/").sendAsync().join().body()).isEqualTo("ok");
        }
        assertThat(threads.getTotalStartedThreadCount() - before).isLessThan(100);
        assertThatThrownBy(api.get("http://127.0.0.1:" + Ports.reserve()).sendAsync()::join)
            .hasCauseInstanceOf(ConnectionException.class);
      }
      System.out.println("done");
    }
  }
}
