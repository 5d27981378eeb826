package shop;

import dev.belfry.annotations.http.Get;
import dev.belfry.annotations.http.HttpResource;
import dev.belfry.annotations.http.Path;
import java.util.Optional;

@HttpResource
interface Prices {
  record Price(int cents) {}

  @Get("/prices/{item}")
  Optional<Price> find(@Path String item);
}
