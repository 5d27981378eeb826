package dev.belfry.orders;

import dev.belfry.annotations.ListensTo;
import dev.belfry.annotations.On;
import org.springframework.stereotype.Service;

/** Reserves the stock of each order that has committed. */
@Service
@ListensTo(OrderEvents.class)
class Fulfilment {
  private final Warehouse warehouse;
  private final StockEvents stock;

  Fulfilment(Warehouse warehouse, StockEvents stock) {
    this.warehouse = warehouse;
    this.stock = stock;
  }

  @On(value = "order.placed", name = "reserve")
  void reserve(Order order) {
    warehouse.reserve(order.id(), order);
    stock.reserved(order);
  }
}
