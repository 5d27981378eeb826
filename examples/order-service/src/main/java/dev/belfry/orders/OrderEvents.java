package dev.belfry.orders;

import dev.belfry.annotations.Events;

/** What happens to an order. These events commit with the database. */
@Events("order")
interface OrderEvents {
  void placed(Order order);
}
