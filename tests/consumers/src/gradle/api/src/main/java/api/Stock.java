package api;

import dev.belfry.annotations.http.Get;
import dev.belfry.annotations.http.HttpResource;
import dev.belfry.annotations.http.Path;
import org.jspecify.annotations.Nullable;

@HttpResource
public interface Stock {
  record Count(int left) {}

  @Get("/stock/{item}")
  @Nullable Count count(@Path String item);
}
