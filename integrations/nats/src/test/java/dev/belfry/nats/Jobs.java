package dev.belfry.nats;

import dev.belfry.annotations.Events;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One schema as it is in several releases of an application. */
final class Jobs {
  private Jobs() {}

  @Events(value = "job", version = "1.0.0")
  interface First {
    void paid(int euros);
  }

  @Events(value = "job", version = "1.1.0")
  interface Grown {
    void paid(int euros, @Nullable String note, Optional<String> coupon);

    void refunded(int euros);
  }

  @Events(value = "job", version = "2.0.0")
  interface Changed {
    void paid(long cents, String currency);
  }

  @Events(value = "job", version = "0.1.0")
  interface Draft {
    void paid(int euros);
  }

  @Events(value = "job", version = "0.2.0")
  interface LaterDraft {
    void paid(int euros);
  }
}
