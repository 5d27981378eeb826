package shop;

import static java.nio.charset.StandardCharsets.UTF_8;
import static shop.Main.expect;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.belfry.annotations.http.Body;
import dev.belfry.annotations.http.Field;
import dev.belfry.annotations.http.Get;
import dev.belfry.annotations.http.Header;
import dev.belfry.annotations.http.HttpResource;
import dev.belfry.annotations.http.Part;
import dev.belfry.annotations.http.Post;
import dev.belfry.annotations.http.Put;
import dev.belfry.annotations.http.Query;
import dev.belfry.annotations.http.Timeout;
import dev.belfry.annotations.http.WithHeaders;
import dev.belfry.codec.Codec;
import dev.belfry.codec.DataType;
import dev.belfry.http.Resource;
import dev.belfry.http.Response;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

final class Clients {
  private Clients() {}

  record Note(String text) {}

  @HttpResource("/notes")
  interface Notes {
    @Get("/{id}")
    @Timeout(millis = 20_000)
    String read(String id, @Query List<Integer> line, @Header("X-Tag") String tag);

    @Get("/missing")
    Optional<Note> find();

    @Put("/{+path}")
    @WithHeaders("X-Tag: fixed")
    CompletableFuture<Note> save(String path, @Body Note note);

    @Post("/form")
    Response<String> submit(@Field String title);

    @Post("/parts")
    InputStream upload(@Part String title);
  }

  private static final class NoteCodec implements Codec {
    @Override
    public String mediaType() {
      return "text/plain";
    }

    @Override
    public byte[] encode(Object value, DataType<?> type) {
      return ((Note) value).text().getBytes(UTF_8);
    }

    @Override
    @SuppressWarnings("unchecked") // Only notes are decoded.
    public <T> T decode(byte[] bytes, DataType<T> type) {
      return (T) new Note(new String(bytes, UTF_8));
    }
  }

  static void run() throws IOException {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
    server.createContext("/", Clients::echo);
    server.start();
    String url = "http://127.0.0.1:" + server.getAddress().getPort();
    try (Resource resource = Resource.builder().baseUrl(url).codec(new NoteCodec()).build()) {
      Notes notes = Clients_NotesClient.of(resource);
      expect("GET /notes/a%20b?line=1&line=2 t ", notes.read("a b", List.of(1, 2), "t"));
      expect(Optional.empty(), notes.find());
      expect(new Note("PUT /notes/a/b fixed hi"), notes.save("a/b", new Note("hi")).join());
      expect("POST /notes/form null title=bell", notes.submit("bell").body());
      try (InputStream echoed = notes.upload("bell")) {
        expect(true, new String(echoed.readAllBytes(), UTF_8).contains("\r\n\r\nbell\r\n"));
      }
    } finally {
      server.stop(0);
    }
  }

  private static void echo(HttpExchange exchange) throws IOException {
    String target = exchange.getRequestURI().toString();
    byte[] reply =
        String.join(
                " ",
                exchange.getRequestMethod(),
                target,
                exchange.getRequestHeaders().getFirst("X-Tag"),
                new String(exchange.getRequestBody().readAllBytes(), UTF_8))
            .getBytes(UTF_8);
    exchange.sendResponseHeaders(target.endsWith("/missing") ? 404 : 200, reply.length);
    exchange.getResponseBody().write(reply);
    exchange.close();
  }
}
