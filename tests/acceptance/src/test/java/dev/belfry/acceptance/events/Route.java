package dev.belfry.acceptance.events;

import dev.belfry.events.Bus;

/** The two ways that an emit can take. Delivery must be the same on both. */
enum Route {
  TUNED,
  GENERAL;

  OrderEventsEmitter orders(Bus.Builder bus) {
    OrderEventsEmitter orders = OrderEventsEmitter.of(bus.build());
    if (this == GENERAL) {
      orders.on("**", event -> {});
    }
    return orders;
  }

  OrderEventsEmitter orders() {
    return orders(Bus.builder());
  }
}
