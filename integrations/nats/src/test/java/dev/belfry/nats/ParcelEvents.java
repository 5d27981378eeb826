package dev.belfry.nats;

import dev.belfry.annotations.Events;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The schema that the bridges share. */
@Events(value = "parcel", version = "1.2.0")
interface ParcelEvents {
  enum Size {
    SMALL,
    LARGE;

    @Override
    public String toString() {
      return "for people";
    }
  }

  record Parcel(
      UUID id,
      Size size,
      BigDecimal price,
      Instant posted,
      Duration transit,
      List<Parcel> inside,
      @Nullable String note) {}

  void posted(Parcel parcel, Map<String, Long> counts, byte[] label);

  void scanned(int number);

  void noted(String text);

  void carried(Object anything);

  String trace(int number);
}
