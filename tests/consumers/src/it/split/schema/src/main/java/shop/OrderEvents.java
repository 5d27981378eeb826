package shop;

import dev.belfry.annotations.EventName;
import dev.belfry.annotations.Events;

@Events("order")
public interface OrderEvents {
  @EventName("item.added")
  void itemAdded(String id, int quantity);
}
