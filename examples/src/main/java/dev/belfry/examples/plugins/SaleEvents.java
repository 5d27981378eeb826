package dev.belfry.examples.plugins;

import dev.belfry.annotations.Events;
import java.util.List;

/** What happens at the till. */
@Events(value = "sale", version = "1.2.0")
public interface SaleEvents {
  /** One line of a receipt. */
  record Item(String name, int cents) {}

  /**
   * A customer has paid.
   *
   * @param items what they bought
   */
  void completed(List<Item> items);
}
