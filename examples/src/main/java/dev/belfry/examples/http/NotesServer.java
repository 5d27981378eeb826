package dev.belfry.examples.http;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Keeps whatever is put, on a free loopback port. */
final class NotesServer implements AutoCloseable {
  private final Map<String, byte[]> stored = new ConcurrentHashMap<>();
  private final HttpServer server;

  NotesServer(com.sun.net.httpserver.Filter... filters) throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/v1/notes", this::handle).getFilters().addAll(List.of(filters));
    server.start();
  }

  String url() {
    return "http://localhost:" + server.getAddress().getPort() + "/v1";
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      String path = exchange.getRequestURI().getRawPath();
      if (exchange.getRequestMethod().equals("PUT")) {
        stored.put(path, exchange.getRequestBody().readAllBytes());
        exchange.sendResponseHeaders(204, -1);
        return;
      }
      byte[] note = stored.get(path);
      exchange.getResponseHeaders().add("Cache-Control", "max-age=60");
      exchange.sendResponseHeaders(note == null ? 404 : 200, note == null ? -1 : note.length);
      if (note != null) {
        exchange.getResponseBody().write(note);
      }
    }
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
