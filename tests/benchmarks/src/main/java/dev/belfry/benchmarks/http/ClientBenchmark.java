package dev.belfry.benchmarks.http;

import dev.belfry.apache.ApacheTransport;
import dev.belfry.benchmarks.LocalServer;
import dev.belfry.benchmarks.Standard;
import dev.belfry.benchmarks.Turns;
import dev.belfry.benchmarks.http.UserApi.User;
import dev.belfry.events.Belfry;
import dev.belfry.http.JdkTransport;
import dev.belfry.http.Resource;
import dev.belfry.http.Transport;
import dev.belfry.jackson.JacksonCodec;
import dev.belfry.okhttp.OkHttpTransport;
import feign.Feign;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import okhttp3.OkHttpClient;
import org.apache.hc.client5.http.classic.methods.HttpGet;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.core5.http.io.entity.EntityUtils;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import retrofit2.Retrofit;
import retrofit2.converter.jackson.JacksonConverterFactory;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.json.JsonMapper;

/**
 * One blocking GET of a small JSON object, decoded by Jackson into a record. The clients take
 * turns, because a machine's speed drifts by more than they differ. Each is warmed for about 10
 * seconds.
 */
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 1, time = 80)
@Measurement(iterations = 1, time = 40)
@Fork(
    value = 1,
    jvmArgs = {"-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch"})
public class ClientBenchmark extends Standard {
  private static final User EXPECTED = new User(7, "Ann", "ann@example.com", true);
  private static final ObjectReader READER = JsonMapper.builder().build().readerFor(User.class);

  /** What Belfry sends, so that the calls written by hand are the same call. */
  private static final String[] HEADERS = {
    "Accept",
    "application/json",
    "User-Agent",
    "Belfry/" + Belfry.version(),
    "Accept-Encoding",
    "gzip"
  };

  private static final String CONFIG =
      """
      daemon off; master_process off; pid nginx.pid; error_log stderr;
      events {}
      http {
        access_log off; keepalive_requests 100000000; default_type application/json;
        client_body_temp_path .; proxy_temp_path .; fastcgi_temp_path .; uwsgi_temp_path .; scgi_temp_path .;
        server {
          listen 127.0.0.1:%s;
          return 200 '{"id":7,"name":"Ann","email":"ann@example.com","active":true}';
        }
      }
      """;

  private final Deque<AutoCloseable> open = new ArrayDeque<>();
  private final Map<String, Callable<User>> clients = new HashMap<>();
  private final OkHttpClient okHttp = new OkHttpClient();
  private long id = 7;

  /** The microseconds that one call of each client took, on average. */
  @org.openjdk.jmh.annotations.AuxCounters(org.openjdk.jmh.annotations.AuxCounters.Type.EVENTS)
  @State(org.openjdk.jmh.annotations.Scope.Thread)
  public static class Micros {
    private final Turns turns = new Turns();

    @Setup(Level.Iteration)
    public void reset() {
      turns.reset();
    }

    public double belfryApache() {
      return turns.micros("belfryApache");
    }

    public double belfryOkHttp() {
      return turns.micros("belfryOkHttp");
    }

    public double apacheByHand() {
      return turns.micros("apacheByHand");
    }

    public double retrofit() {
      return turns.micros("retrofit");
    }

    public double feign() {
      return turns.micros("feign");
    }

    public double feignApache() {
      return turns.micros("feignApache");
    }

    public double belfryJdk() {
      return turns.micros("belfryJdk");
    }

    public double jdkByHand() {
      return turns.micros("jdkByHand");
    }
  }

  @Setup
  public void start() throws Exception {
    Path folder = Files.createTempDirectory("nginx");
    Path config = folder.resolve("nginx.conf");
    open.push(() -> Files.delete(folder));
    open.push(() -> Files.delete(config));
    LocalServer nginx =
        new LocalServer(
            port -> {
              try {
                Files.writeString(config, CONFIG.formatted(port));
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
              return List.of(
                  LocalServer.program("nginx"), "-p", folder.toString(), "-c", config.toString());
            });
    open.push(nginx);
    for (String client :
        List.of(
            "belfryApache",
            "belfryOkHttp",
            "apacheByHand",
            "retrofit",
            "feign",
            "feignApache",
            "belfryJdk",
            "jdkByHand")) {
      Callable<User> call = client(client, "http://127.0.0.1:" + nginx.port());
      if (!EXPECTED.equals(call.call())) {
        throw new IllegalStateException(client + " decoded something else.");
      }
      clients.put(client, call);
    }
  }

  private Callable<User> client(String client, String base) {
    return switch (client) {
      case "belfryApache" -> belfry(base, ApacheTransport.create());
      case "belfryOkHttp" -> belfry(base, OkHttpTransport.create(okHttp));
      case "belfryJdk" -> belfry(base, JdkTransport.create());
      case "apacheByHand" -> {
        CloseableHttpClient apache = HttpClients.createMinimal();
        yield () ->
            apache.execute(
                apacheGet(base + "/users/" + id),
                response -> READER.readValue(EntityUtils.toByteArray(response.getEntity())));
      }
      case "jdkByHand" -> {
        HttpClient jdk = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
        yield () ->
            READER.readValue(
                jdk.send(
                        HttpRequest.newBuilder(URI.create(base + "/users/" + id))
                            .headers(HEADERS)
                            .build(),
                        HttpResponse.BodyHandlers.ofByteArray())
                    .body());
      }
      case "retrofit" -> {
        UserApi.ForRetrofit api =
            new Retrofit.Builder()
                .baseUrl(base)
                .client(okHttp)
                .addConverterFactory(JacksonConverterFactory.create())
                .build()
                .create(UserApi.ForRetrofit.class);
        yield () -> Objects.requireNonNull(api.user(id).execute().body());
      }
      case "feign" -> feign(base, Feign.builder());
      case "feignApache" ->
          feign(
              base,
              Feign.builder().client(new feign.hc5.ApacheHttp5Client(HttpClients.createMinimal())));
      default -> throw new IllegalArgumentException(client);
    };
  }

  private static HttpGet apacheGet(String url) {
    HttpGet get = new HttpGet(url);
    for (int i = 0; i < HEADERS.length; i += 2) {
      get.addHeader(HEADERS[i], HEADERS[i + 1]);
    }
    return get;
  }

  private Callable<User> belfry(String base, Transport transport) {
    Resource resource =
        Resource.builder().baseUrl(base).transport(transport).codec(JacksonCodec.create()).build();
    open.push(resource);
    UserApi.ForBelfry api = UserApi_ForBelfryClient.of(resource);
    return () -> api.user(id);
  }

  private Callable<User> feign(String base, Feign.Builder builder) {
    UserApi.ForFeign api =
        builder.decoder(new feign.jackson.JacksonDecoder()).target(UserApi.ForFeign.class, base);
    return () -> api.user(id);
  }

  @TearDown
  public void stop() throws Exception {
    for (AutoCloseable each : open) {
      each.close();
    }
  }

  @Benchmark
  public void round(Micros micros) throws Exception {
    for (Map.Entry<String, Callable<User>> client : clients.entrySet()) {
      micros.turns.take(client.getKey(), client.getValue());
    }
  }
}
