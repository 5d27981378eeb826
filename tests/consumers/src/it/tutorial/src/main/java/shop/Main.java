package shop;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import dev.belfry.http.Resource;
import dev.belfry.jackson.JacksonCodec;
import java.io.IOException;
import java.net.InetSocketAddress;

public class Main {
  public static void main(String[] args) throws IOException {
    OrderEventsEmitter orders = OrderEventsEmitter.create();
    orders.bus().register(new Till());
    orders.on().refused(item -> System.out.println("We have no " + item));
    orders.on("order.*", event -> System.out.println("Audit " + event));

    HttpServer server = startPriceServer();
    String url = "http://127.0.0.1:" + server.getAddress().getPort();
    try (Resource api = Resource.builder().baseUrl(url).codec(JacksonCodec.create()).build()) {
      Checkout checkout = new Checkout(PricesClient.of(api), orders.emit());
      checkout.buy("tea");
      checkout.buy("moon");
    } finally {
      server.stop(0);
    }
  }

  /** Stands in for a real service, and knows only the price of tea. */
  private static HttpServer startPriceServer() throws IOException {
    HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    server.createContext(
        "/prices/tea",
        exchange -> {
          exchange.sendResponseHeaders(200, 0);
          exchange.getResponseBody().write("{\"cents\":420}".getBytes(UTF_8));
          exchange.close();
        });
    server.start();
    return server;
  }
}
