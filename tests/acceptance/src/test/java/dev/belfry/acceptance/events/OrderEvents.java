package dev.belfry.acceptance.events;

import dev.belfry.annotations.EventName;
import dev.belfry.annotations.Events;
import java.util.Optional;

/** The schema that most tests use. */
@Events(value = "order", version = "1.0.0")
public interface OrderEvents {
  /**
   * An order was {@code accepted}.
   *
   * @param id its number
   */
  void placed(String id);

  @EventName("item.added")
  void itemAdded(String orderId, int quantity);

  @EventName("item/removed")
  void itemRemoved(String orderId);

  Integer quote(String id);

  Optional<String> coupon(String id);

  default void placedTwice(String id) {
    placed(id);
    placed(id);
  }
}
