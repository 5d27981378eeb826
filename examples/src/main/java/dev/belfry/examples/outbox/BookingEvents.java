package dev.belfry.examples.outbox;

import dev.belfry.annotations.Events;
import dev.belfry.annotations.Key;

/** What happens to a booking. */
@Events(value = "booking", version = "1.0.0")
interface BookingEvents {
  /** A guest has booked a room. Each guest's bookings are heard in order. */
  void made(@Key String guest, int room);
}
