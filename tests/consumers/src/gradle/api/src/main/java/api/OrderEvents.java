package api;

import dev.belfry.annotations.Events;
import dev.belfry.annotations.WireContract;

@Events(value = "order", version = "1.0.0")
@WireContract
public interface OrderEvents {
  /** An order was accepted. */
  void placed(Order order);

  void shipped(String id, int parcels);
}
