package dev.belfry.benchmarks.outbox;

import dev.belfry.annotations.Events;
import dev.belfry.annotations.Key;

/** The schema. */
@Events("payment")
interface Payments {
  void made(@Key String account, int cents);
}
