package shop;

import dev.belfry.annotations.Events;

@Events("order")
interface OrderEvents {
  void placed(String id, int cents);
}

public class Main {
  public static void main(String[] args) {
    StringBuilder heard = new StringBuilder();
    OrderEventsEmitter orders = OrderEventsEmitter.create();
    orders.on().placed((id, cents) -> heard.append(id).append(cents));
    orders.emit().placed("A-", 1);
    if (!heard.toString().equals("A-1")) {
      throw new AssertionError(heard);
    }
  }
}
