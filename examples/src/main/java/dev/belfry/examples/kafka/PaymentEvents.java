package dev.belfry.examples.kafka;

import dev.belfry.annotations.Events;
import dev.belfry.annotations.Key;

/** What happens to an account. */
@Events(value = "payment", version = "1.0.0")
interface PaymentEvents {
  /** Money has come in. The payments of one account are heard in order. */
  void received(@Key String account, int cents);
}
