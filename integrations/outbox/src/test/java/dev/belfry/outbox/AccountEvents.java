package dev.belfry.outbox;

import dev.belfry.annotations.Events;
import dev.belfry.annotations.Key;
import java.util.UUID;

/** The schema that the outboxes share. */
@Events(value = "account", version = "1.0.0")
interface AccountEvents {
  record Refund(@Key String account, int cents) {}

  record Branch(UUID bank, int number) {}

  void paid(@Key String account, int number);

  void refunded(Refund refund);

  void audited(@Key Branch branch, int number);

  void noted(String text);

  String owner(String account);
}
