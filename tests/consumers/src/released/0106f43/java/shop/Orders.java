package shop;

import dev.belfry.annotations.Events;
import dev.belfry.annotations.Sequential;
import dev.belfry.annotations.Sticky;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

@Events(value = "order", version = "1.0.0")
interface Orders {
  void placed(String id, int cents);

  void changed(String id, int cents);

  @Sticky
  void stocked(List<String> items);

  Optional<String> coupon(String id);

  @Sequential
  CompletableFuture<String> reserve(String item);
}
