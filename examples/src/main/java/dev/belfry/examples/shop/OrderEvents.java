package dev.belfry.examples.shop;

import dev.belfry.annotations.Events;

@Events("order")
interface OrderEvents {
  void placed(String id, int cents);

  void shipped(String id);
}
