package app;

import api.OrderEventsEmitter;
import api.StockClient;
import app.books.Ledger;
import dev.belfry.http.Resource;
import dev.belfry.jackson.JacksonCodec;
import dev.belfry.plugins.PluginHost;
import dev.belfry.testing.ScriptedTransport;

/** Prints what the generated code sends, and who hears it. */
public class Main {
  public static void main(String[] args) {
    OrderEventsEmitter orders = OrderEventsEmitter.create();
    try (PluginHost host = PluginHost.builder("shop", "1.0.0").bus(orders.bus()).build()) {
      host.discover();
      ShopWiring.subscribe(new Shop(new Mailer(), new Ledger()), orders.bus());
      orders.emit().shipped("A-1", 2);
    }
    ScriptedTransport server =
        new ScriptedTransport().reply(200, "3").reply(200, "1").reply(204, "");
    try (Resource api =
        Resource.builder()
            .baseUrl("https://shop.test")
            .codec(JacksonCodec.create())
            .transport(server)
            .build()) {
      PricesClient.of(api).find("tea", "EUR");
      PricesClient.of(api).page(2);
      System.out.println("Stock " + StockClient.of(api).count("tea"));
    }
    server.requests().forEach(request -> System.out.println(request.url()));
  }
}
