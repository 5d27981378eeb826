package dev.belfry.kafka;

import dev.belfry.annotations.Events;
import dev.belfry.annotations.Key;

@Events(value = "account", version = "1.0.0")
interface Accounts {
  void paid(@Key String account, int number);

  void noted(String text);
}
