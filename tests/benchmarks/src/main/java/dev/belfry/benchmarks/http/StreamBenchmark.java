package dev.belfry.benchmarks.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import dev.belfry.apache.ApacheTransport;
import dev.belfry.benchmarks.Standard;
import dev.belfry.benchmarks.Turns;
import dev.belfry.http.JdkTransport;
import dev.belfry.http.Resource;
import dev.belfry.http.ServerEvent;
import dev.belfry.okhttp.OkHttpTransport;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import okhttp3.OkHttpClient;
import okhttp3.sse.EventSource;
import okhttp3.sse.EventSourceListener;
import okhttp3.sse.EventSources;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/**
 * Reads one stream of 50,000 server-sent events as text, from a server in this JVM. The peers take
 * turns.
 */
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 1, time = 10)
@Measurement(iterations = 4, time = 4)
@Fork(
    value = 1,
    jvmArgs = {"-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch"})
public class StreamBenchmark extends Standard {
  private static final int EVENTS = 50_000;

  /** The nanoseconds that one event took, on average. */
  @AuxCounters(AuxCounters.Type.EVENTS)
  @State(org.openjdk.jmh.annotations.Scope.Thread)
  public static class Nanos {
    private final Turns turns = new Turns();

    @Setup(Level.Iteration)
    public void reset() {
      turns.reset();
    }

    private double of(String peer) {
      return turns.micros(peer) * 1000 / EVENTS;
    }

    public double belfryJdk() {
      return of("jdk");
    }

    public double belfryApache() {
      return of("apache");
    }

    public double belfryOkHttp() {
      return of("okHttp");
    }

    public double okHttpSse() {
      return of("okHttpSse");
    }
  }

  private final Deque<AutoCloseable> open = new ArrayDeque<>();
  private final Map<String, Callable<Integer>> peers = new LinkedHashMap<>();

  @Setup
  public void start() throws IOException {
    byte[] stream =
        IntStream.range(0, EVENTS)
            .mapToObj(
                n ->
                    "event: delta\nid: "
                        + n
                        + "\ndata: {\"index\":"
                        + n
                        + ",\"delta\":{\"type\":\"text\",\"text\":\"a few words of an answer\"}}\n\n")
            .collect(Collectors.joining())
            .getBytes(UTF_8);
    HttpServer server =
        HttpServer.create(
            new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          try (exchange) {
            exchange.getResponseHeaders().add("Content-Type", "text/event-stream");
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().write(stream);
          }
        });
    server.start();
    open.push(() -> server.stop(0));
    String url = "http://127.0.0.1:" + server.getAddress().getPort() + "/";
    Map.of(
            "jdk",
            JdkTransport.create(),
            "apache",
            ApacheTransport.create(),
            "okHttp",
            OkHttpTransport.create())
        .forEach(
            (name, transport) -> {
              Resource resource = Resource.builder().baseUrl(url).transport(transport).build();
              open.push(resource);
              peers.put(name, () -> read(resource));
            });
    OkHttpClient client = new OkHttpClient();
    open.push(client.dispatcher().executorService()::shutdown);
    peers.put("okHttpSse", () -> read(client, url));
  }

  private static int read(Resource resource) {
    int count = 0;
    for (ServerEvent<String> event : resource.get("").events(String.class)) {
      count += event.data().isEmpty() ? 0 : 1;
    }
    return count;
  }

  private static int read(OkHttpClient client, String url) {
    CompletableFuture<Integer> done = new CompletableFuture<>();
    EventSourceListener listener =
        new EventSourceListener() {
          private int count;

          @Override
          public void onEvent(
              EventSource source, @Nullable String id, @Nullable String type, String data) {
            count += data.isEmpty() ? 0 : 1;
          }

          @Override
          public void onClosed(EventSource source) {
            done.complete(count);
          }

          @Override
          public void onFailure(
              EventSource source,
              @Nullable Throwable failure,
              okhttp3.@Nullable Response response) {
            done.completeExceptionally(new IOException(failure));
          }
        };
    EventSources.createFactory((okhttp3.Call.Factory) client)
        .newEventSource(new okhttp3.Request.Builder().url(url).build(), listener);
    return done.join();
  }

  @TearDown
  public void stop() throws Exception {
    for (AutoCloseable each : open) {
      each.close();
    }
  }

  @Benchmark
  public void round(Nanos nanos) throws Exception {
    for (Map.Entry<String, Callable<Integer>> peer : peers.entrySet()) {
      nanos.turns.take(peer.getKey(), () -> Objects.checkIndex(EVENTS - peer.getValue().call(), 1));
    }
  }
}
