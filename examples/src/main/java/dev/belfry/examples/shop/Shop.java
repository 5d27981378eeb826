package dev.belfry.examples.shop;

/** Emits a few events and prints what their listeners hear. */
public final class Shop {
  private Shop() {}

  /** Runs the example. */
  public static void main(String[] args) {
    OrderEventsEmitter orders = OrderEventsEmitter.create();
    orders.on().placed((id, cents) -> System.out.println("Charge " + cents + " for " + id));
    orders.on("order.*", event -> System.out.println("Audit " + event.name() + event.args()));
    orders.emit().placed("A-1", 4200);
    orders.emit().shipped("A-1");
  }
}
