package shop;

import dev.belfry.annotations.Events;

@Events("order")
interface OrderEvents {
  void placed(String item, int cents);

  void refused(String item);
}
