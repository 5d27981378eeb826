package dev.belfry.orders;

import dev.belfry.annotations.http.Body;
import dev.belfry.annotations.http.HttpResource;
import dev.belfry.annotations.http.Path;
import dev.belfry.annotations.http.Put;
import java.util.UUID;

/** The warehouse's API. */
@HttpResource
interface Warehouse {
  @Put("/reservations/{id}")
  void reserve(@Path UUID id, @Body Order order);
}
