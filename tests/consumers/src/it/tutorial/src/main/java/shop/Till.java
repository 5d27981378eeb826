package shop;

import dev.belfry.annotations.On;

class Till {
  @On
  void charge(OrderEventsPayload.Placed placed) {
    System.out.println("Charge " + placed.cents() + " for " + placed.item());
  }
}
