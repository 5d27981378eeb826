package dev.belfry.acceptance.wiring.books;

import dev.belfry.acceptance.wiring.Ear;
import dev.belfry.acceptance.wiring.Sales;
import dev.belfry.annotations.On;
import java.util.Optional;

/** A component from another package, whose methods only that can see. */
public final class Ledger {
  private final Ear ear;

  public Ledger(Ear ear) {
    this.ear = ear;
  }

  @On(events = Sales.class, value = "sale.made, sale.refunded")
  void record(int number) {
    ear.hear("record " + number);
  }

  @On(events = Sales.class, value = "sale.priced")
  String price(int number) {
    return ear.hear("price " + number);
  }

  @On(events = Sales.class, value = "sale.discounted")
  Optional<String> discount(int number) {
    return Optional.ofNullable(ear.hear("discount " + number));
  }
}
