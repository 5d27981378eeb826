package app;

import api.Audited;
import dev.belfry.annotations.Events;

@Events(value = "till", version = "1.0.0")
interface TillEvents extends Opened, Audited {
  void paid(int cents);
}
