package shop;

import dev.belfry.annotations.Events;

@Events("order")
interface OrderEvents {
  void placed();

  void shipped();
}
