package store;

import dev.belfry.annotations.Events;
import dev.belfry.annotations.Key;
import dev.belfry.annotations.WireContract;
import java.util.Optional;

@Events(value = "sale", version = "1.0.0")
@WireContract
public interface Sales {
  record Refund(@Key String till, int cents) {}

  void made(@Key String till, int cents);

  void refunded(Refund refund);

  Optional<String> coupon(String till);
}
