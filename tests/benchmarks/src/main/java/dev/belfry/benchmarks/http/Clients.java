package dev.belfry.benchmarks.http;

import dev.belfry.apache.ApacheTransport;
import dev.belfry.benchmarks.LocalServer;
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
import okhttp3.ConnectionPool;
import okhttp3.OkHttpClient;
import org.apache.hc.client5.http.classic.methods.HttpGet;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder;
import org.apache.hc.core5.http.io.entity.EntityUtils;
import retrofit2.Retrofit;
import retrofit2.converter.jackson.JacksonConverterFactory;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.json.JsonMapper;

/** An nginx, and clients that each get one small JSON object from it and decode that. */
final class Clients {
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
  private long id = 7;

  /** Starts the server, and makes the clients of these names. */
  Clients(String... names) throws Exception {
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
    for (String client : names) {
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
      case "belfryOkHttp" -> belfry(base, OkHttpTransport.create());
      case "belfryJdk" -> belfry(base, JdkTransport.create());
      case "apacheByHand" -> {
        CloseableHttpClient apache = apache();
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
      case "retrofit", "retrofitPooled" -> {
        OkHttpClient pooled =
            new OkHttpClient.Builder()
                .connectionPool(new ConnectionPool(1024, 5, TimeUnit.MINUTES))
                .build();
        UserApi.ForRetrofit api =
            new Retrofit.Builder()
                .baseUrl(base)
                .client(client.equals("retrofit") ? new OkHttpClient() : pooled)
                .addConverterFactory(JacksonConverterFactory.create())
                .build()
                .create(UserApi.ForRetrofit.class);
        yield () -> Objects.requireNonNull(api.user(id).execute().body());
      }
      case "feign" -> feign(base, Feign.builder());
      case "feignApache" ->
          feign(base, Feign.builder().client(new feign.hc5.ApacheHttp5Client(apache())));
      default -> throw new IllegalArgumentException(client);
    };
  }

  /** By default it would have five connections, and more threads would wait. */
  private static CloseableHttpClient apache() {
    return HttpClients.createMinimal(
        PoolingHttpClientConnectionManagerBuilder.create().setMaxConnPerRoute(25).build());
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

  Map<String, Callable<User>> byName() {
    return clients;
  }

  void stop() throws Exception {
    for (AutoCloseable each : open) {
      each.close();
    }
  }
}
