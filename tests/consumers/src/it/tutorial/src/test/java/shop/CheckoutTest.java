package shop;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.belfry.http.Resource;
import dev.belfry.jackson.JacksonCodec;
import dev.belfry.testing.EventRecorder;
import dev.belfry.testing.ScriptedTransport;
import org.junit.jupiter.api.Test;

class CheckoutTest {
  @Test
  void placesAnOrderAtTheServicesPrice() {
    ScriptedTransport server = new ScriptedTransport().replyJson(200, "{\"cents\":99}");
    Resource.Builder settings = Resource.builder().baseUrl("https://prices.test");
    OrderEventsEmitter orders = OrderEventsEmitter.create();

    try (Resource api = settings.codec(JacksonCodec.create()).transport(server).build();
        EventRecorder heard = EventRecorder.on(orders.bus())) {
      new Checkout(PricesClient.of(api), orders.emit()).buy("tea");

      assertEquals("/prices/tea", server.requests().get(0).url().path());
      assertEquals(99, heard.await(OrderEventsPayload.Placed.class).cents());
    }
  }
}
