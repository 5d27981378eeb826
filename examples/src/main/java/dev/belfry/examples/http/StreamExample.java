package dev.belfry.examples.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.belfry.http.EventStream;
import dev.belfry.http.Resource;
import dev.belfry.jackson.JacksonCodec;
import java.io.IOException;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/** Reads an answer as its words arrive, from a server that it starts. */
public final class StreamExample {
  private StreamExample() {}

  /** Runs the example. */
  public static void main(String[] args) throws IOException {
    HttpServer server =
        HttpServer.create(
            new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0), 0);
    server.createContext("/answers", StreamExample::answer);
    server.start();
    try (Resource api =
            Resource.builder()
                .baseUrl("http://127.0.0.1:" + server.getAddress().getPort())
                .codec(JacksonCodec.create())
                .build();
        EventStream<Chat.Chunk> stream = ChatClient.of(api).ask(new Chat.Question("Who rings?"))) {
      for (var event : stream) {
        System.out.println(event.id() + " " + event.data().word());
      }
    } finally {
      server.stop(0);
    }
  }

  private static void answer(HttpExchange exchange) throws IOException {
    exchange.getResponseHeaders().add("Content-Type", "text/event-stream");
    exchange.sendResponseHeaders(200, 0);
    try (PrintStream out = new PrintStream(exchange.getResponseBody(), false, UTF_8)) {
      List<String> words = List.of("The", "bell", "rings");
      for (int i = 0; i < words.size(); i++) {
        out.print("id: " + (i + 1) + "\ndata: {\"word\":\"" + words.get(i) + "\"}\n\n");
        out.flush();
        LockSupport.parkNanos(Duration.ofMillis(150).toNanos());
      }
      out.print("data: [DONE]\n\n");
    }
  }
}
