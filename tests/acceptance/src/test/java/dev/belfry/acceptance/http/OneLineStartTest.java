package dev.belfry.acceptance.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import dev.belfry.http.Content;
import dev.belfry.http.Request;
import dev.belfry.http.Resource;
import dev.belfry.http.Response;
import dev.belfry.http.Transport;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OneLineStartTest {
  record User(int id) {}

  @Test
  void takesTheBestTransportAndTheCodecOfTheClassPath() throws IOException {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          exchange.sendResponseHeaders(200, 0);
          exchange.getResponseBody().write("{\"id\":7}".getBytes(UTF_8));
          exchange.close();
        });
    server.start();
    try (Resource api = Resource.of("http://127.0.0.1:" + server.getAddress().getPort())) {
      assertThat(api.get("/").fetch(User.class)).isEqualTo(new User(7));
      assertThat(api.toString()).endsWith("with ApacheTransport and JacksonCodec");
    } finally {
      server.stop(0);
    }
  }

  @Test
  void builderIgnoresTheClassPath() {
    try (Resource api = Resource.builder().build()) {
      assertThat(api.toString()).endsWith("with JdkTransport and no codec");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "apache, OkHttpTransport and JacksonCodec",
    "apache|jackson, OkHttpTransport and GsonCodec",
    "apache|okhttp|jackson|gson, JdkTransport and no codec"
  })
  void makesDoWithWhatIsThere(String missing, String parts) throws Exception {
    List<URL> path = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, 0)) {
      if (!entry.matches(".*(integrations.|belfry-)(" + missing + ").*")) {
        path.add(Path.of(entry).toUri().toURL());
      }
    }
    try (var loader =
            new URLClassLoader(path.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
        var api =
            (AutoCloseable)
                loader
                    .loadClass(Resource.class.getName())
                    .getMethod("of", String.class)
                    .invoke(null, "http://api.invalid")) {
      assertThat(api.toString()).endsWith(parts);
    }
  }

  @Test
  void closeReachesEveryTransportAndLosesNoFailure() {
    record Failing(String name) implements Transport {
      @Override
      public Response<Content> send(Request request, Exchange exchange) {
        throw new UnsupportedOperationException();
      }

      @Override
      public void close() {
        throw new IllegalStateException(name);
      }
    }
    Resource api =
        Resource.builder()
            .transport(new Failing("a"))
            .transport("b", new Failing("b"))
            .transport("c", new Failing("c"))
            .build();

    assertThatThrownBy(api::close)
        .satisfies(
            thrown ->
                assertThat(Stream.concat(Stream.of(thrown), Stream.of(thrown.getSuppressed())))
                    .map(Throwable::getMessage)
                    .containsExactlyInAnyOrder("a", "b", "c"));
  }
}
