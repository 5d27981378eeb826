package shop;

record Checkout(Prices prices, OrderEvents events) {
  void buy(String item) {
    prices
        .find(item)
        .ifPresentOrElse(price -> events.placed(item, price.cents()), () -> events.refused(item));
  }
}
