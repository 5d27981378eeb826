package dev.belfry.orders;

import dev.belfry.annotations.Events;

/** What happens to the stock. These events are only queued in memory. */
@Events("stock")
interface StockEvents {
  void reserved(Order order);
}
