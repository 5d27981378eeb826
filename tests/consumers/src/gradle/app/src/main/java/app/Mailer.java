package app;

import api.OrderEvents;
import dev.belfry.annotations.On;

class Mailer {
  @On(events = OrderEvents.class, value = "order.shipped")
  void notifyCustomer(String id, int parcels) {
    System.out.println("Mailed " + id);
  }
}
