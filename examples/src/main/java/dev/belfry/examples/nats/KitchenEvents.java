package dev.belfry.examples.nats;

import dev.belfry.annotations.Events;

/** What passes between the counter and the kitchen. */
@Events(value = "kitchen", version = "1.0.0")
interface KitchenEvents {
  /** The kitchen is ready for orders. */
  void opened();

  /** A guest wants a dish. */
  void ordered(String dish, int table);

  /** A dish is ready. */
  void cooked(String dish, int table);
}
