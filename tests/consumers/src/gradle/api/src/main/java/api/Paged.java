package api;

import dev.belfry.annotations.http.Get;
import dev.belfry.annotations.http.Query;

public interface Paged {
  @Get("/pages")
  String page(@Query int number);
}
