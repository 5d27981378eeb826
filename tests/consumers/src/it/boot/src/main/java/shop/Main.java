package shop;

import com.sun.net.httpserver.HttpServer;
import dev.belfry.apache.ApacheTransport;
import dev.belfry.http.JdkTransport;
import dev.belfry.http.Resource;
import dev.belfry.http.Transport;
import dev.belfry.jackson.JacksonCodec;
import dev.belfry.okhttp.OkHttpTransport;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.OffsetDateTime;
import java.util.List;

/** Posts JSON and reads it back, twice on each transport so that a connection is reused. */
public final class Main {
  private Main() {}

  public record Order(int cents, OffsetDateTime at) {}

  public static void main(String[] args) throws IOException {
    HttpServer echo =
        HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
    echo.createContext(
        "/",
        exchange -> {
          byte[] body = exchange.getRequestBody().readAllBytes();
          exchange.sendResponseHeaders(200, body.length);
          exchange.getResponseBody().write(body);
          exchange.close();
        });
    echo.start();
    try {
      for (Transport transport :
          List.of(JdkTransport.create(), ApacheTransport.create(), OkHttpTransport.create())) {
        roundTrips(transport, "http://127.0.0.1:" + echo.getAddress().getPort());
      }
    } finally {
      echo.stop(0);
    }
  }

  private static void roundTrips(Transport transport, String url) {
    try (Resource api =
        Resource.builder().baseUrl(url).transport(transport).codec(JacksonCodec.create()).build()) {
      for (int cents = 1; cents <= 2; cents++) {
        Order sent = new Order(cents, OffsetDateTime.parse("2026-03-01T00:30+09:00"));
        Order back = api.post("/").body(sent).fetch(Order.class);
        if (!back.equals(sent)) {
          throw new AssertionError(transport + " gave " + back + " for " + sent);
        }
      }
    }
  }
}
