package app.books;

import api.OrderEvents;
import dev.belfry.annotations.On;

public class Ledger {
  @On(events = OrderEvents.class, value = "order.shipped", order = 1)
  public void book(String id, int parcels) {
    System.out.println("Booked " + id);
  }
}
