package app;

import api.Paged;
import dev.belfry.annotations.http.Get;
import dev.belfry.annotations.http.HttpResource;
import dev.belfry.annotations.http.Path;
import dev.belfry.annotations.http.Query;

@HttpResource
interface Prices extends Paged {
  @Get("/prices/{item}")
  String find(@Path String item, @Query String currency);
}
