package dev.belfry.transports;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.codec.DataType;
import dev.belfry.fixtures.Jvm;
import dev.belfry.fixtures.Waiting;
import dev.belfry.http.Call;
import dev.belfry.http.CallTimeoutException;
import dev.belfry.http.ConnectionException;
import dev.belfry.http.HttpStatusException;
import dev.belfry.http.Resource;
import dev.belfry.http.Token;
import dev.belfry.http.interceptors.Cache;
import dev.belfry.http.interceptors.Retry;
import java.io.IOException;
import java.net.Socket;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A thousand calls at once through tokens, cache and retry, against a server that misbehaves. */
@Tag("slow")
class StormTest {
  @Test
  void eachCallEndsRightAndNothingIsLeft() throws Exception {
    assertThat(Jvm.run(List.of(), StormTest.class))
        .containsPattern("\\d+ right, \\d+ typed errors");
  }

  /**
   * Runs in a JVM of its own, where every thread that is left must be this test's, or else shared
   * by the whole JVM.
   */
  public static void main(String[] args) throws IOException {
    Map<String, AtomicInteger> arrivals = new ConcurrentHashMap<>();
    Set<String> posted = ConcurrentHashMap.newKeySet();
    Set<String> postedTwice = ConcurrentHashMap.newKeySet();
    Set<Thread> before = Thread.getAllStackTraces().keySet();
    try (RawServer server =
        new RawServer(
            (head, socket) -> {
              String path = head.split(" ", 3)[1];
              int fate =
                  new SplittableRandom(
                          Objects.hash(
                              42,
                              path,
                              arrivals
                                  .computeIfAbsent(path, key -> new AtomicInteger())
                                  .incrementAndGet()))
                      .nextInt(100);
              // A 401 says that the request was not acted on, so only then may it come again.
              if (head.startsWith("POST") && fate >= 5 && !posted.add(path)) {
                postedTwice.add(path);
              }
              misbehave(fate, path, socket);
            })) {
      AtomicInteger tokens = new AtomicInteger();
      Resource api =
          Resource.builder()
              .baseUrl(server.url())
              .transport(Wire.underTest().create())
              .timeout(Duration.ofSeconds(8))
              .tokenSource(
                  () -> Token.of("t" + tokens.incrementAndGet(), Instant.now().plusSeconds(3600)))
              .use(Cache.inMemory(1 << 20))
              .use(Retry.withBackoff())
              .build();

      Map<Boolean, Long> right =
          IntStream.range(0, 1000).mapToObj(n -> call(api, n)).toList().stream()
              .collect(Collectors.partitioningBy(CompletableFuture::join, Collectors.counting()));
      api.close();

      assertThat(right.get(true)).isGreaterThan(500);
      assertThat(right.get(false)).isPositive();
      assertThat(postedTwice).isEmpty();
      Waiting.until(() -> server.openConnections() == 0);
      Waiting.until(
          () ->
              Thread.getAllStackTraces().keySet().stream()
                  .allMatch(
                      thread ->
                          before.contains(thread)
                              || thread
                                  .getName()
                                  .matches(
                                      "raw-server|ForkJoinPool.commonPool.*|OkHttp TaskRunner|Okio Watchdog")));
      System.out.println(right.get(true) + " right, " + right.get(false) + " typed errors");
    }
  }

  private static void misbehave(int fate, String path, Socket socket) throws IOException {
    if (fate < 15) {
      RawServer.write(
          socket,
          "HTTP/1.1 " + List.of(401, 429, 503).get(fate / 5) + " No\nContent-Length: 0\n\n");
    } else if (fate < 20) {
      socket.close();
    } else if (fate < 22) {
      RawServer.write(socket, "HTTP/1.1 200 Stalls\nContent-Length: 99\n\nhalf");
    } else {
      RawServer.write(
          socket,
          "HTTP/1.1 200 OK\nCache-Control: max-age=60\nContent-Length: "
              + path.length()
              + "\n\n"
              + path);
    }
  }

  /**
   * Completes with true for the right answer and false for a typed error, and fails for anything
   * else.
   */
  private static CompletableFuture<Boolean> call(Resource api, int number) {
    String path = number % 4 == 0 ? "/post/" + number : "/get/" + number % 400;
    Call call = number % 4 == 0 ? api.post(path) : api.get(path);
    DataType<String> text = DataType.of(String.class);
    return (number % 9 == 0
            ? CompletableFuture.supplyAsync(() -> call.fetch(text), job -> new Thread(job).start())
            : call.fetchAsync(text))
        .handle(
            (body, failure) -> {
              if (failure == null) {
                assertThat(body).isEqualTo(path);
              } else {
                assertThat(failure instanceof CompletionException ? failure.getCause() : failure)
                    .isInstanceOfAny(
                        HttpStatusException.class,
                        ConnectionException.class,
                        CallTimeoutException.class);
              }
              return failure == null;
            });
  }
}
