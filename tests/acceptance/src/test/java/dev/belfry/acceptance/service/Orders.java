package dev.belfry.acceptance.service;

import dev.belfry.annotations.Events;
import dev.belfry.annotations.Key;
import dev.belfry.annotations.Sticky;

/** The durable events. Each has a number of its own, which grows with time. */
@Events(value = "order", version = "1.0.0")
interface Orders {
  void placed(@Key String customer, int number);

  @Sticky
  void priced(int number);
}
