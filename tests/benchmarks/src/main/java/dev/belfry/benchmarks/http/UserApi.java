package dev.belfry.benchmarks.http;

import dev.belfry.annotations.http.Get;
import dev.belfry.annotations.http.HttpResource;
import feign.RequestLine;
import retrofit2.http.GET;

/** The one request, as each library declares it. */
public final class UserApi {
  private UserApi() {}

  /** The response. */
  public record User(long id, String name, String email, boolean active) {}

  /** Belfry's. */
  @HttpResource
  public interface ForBelfry {
    @Get("/users/{id}")
    User user(long id);
  }

  /** Retrofit's. */
  public interface ForRetrofit {
    @GET("/users/{id}")
    retrofit2.Call<User> user(@retrofit2.http.Path("id") long id);
  }

  /** Feign's. */
  public interface ForFeign {
    @RequestLine("GET /users/{id}")
    User user(@feign.Param("id") long id);
  }
}
