package mail;

import dev.belfry.annotations.On;
import shop.OrderEvents;
import shop.OrderEventsEmitter;
import shop.OrderEventsPayload;

public final class Mailer {
  private int total;

  @On(events = OrderEvents.class, value = "order.item.*")
  void parameters(String id, int quantity) {
    total += quantity;
  }

  @On(events = OrderEvents.class, value = "order.item.added")
  void payload(OrderEventsPayload.ItemAdded added) {
    total += 10 * added.quantity();
  }

  public static void main(String[] args) {
    OrderEventsEmitter orders = OrderEventsEmitter.create();
    Mailer mailer = new Mailer();
    MailerListeners.subscribe(mailer, orders.bus());
    orders.emit().itemAdded("A", 2);
    if (mailer.total != 22) {
      throw new AssertionError(mailer.total);
    }
  }
}
