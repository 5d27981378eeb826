package dev.belfry.spring;

import dev.belfry.annotations.Events;
import dev.belfry.annotations.Key;

@Events("order")
interface OrderEvents {
  void placed(@Key int number);

  String quote(int number);
}
