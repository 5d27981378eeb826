package dev.belfry.transports;

import dev.belfry.annotations.http.Anonymous;
import dev.belfry.annotations.http.Body;
import dev.belfry.annotations.http.Delete;
import dev.belfry.annotations.http.Field;
import dev.belfry.annotations.http.Get;
import dev.belfry.annotations.http.Head;
import dev.belfry.annotations.http.Header;
import dev.belfry.annotations.http.HttpResource;
import dev.belfry.annotations.http.Options;
import dev.belfry.annotations.http.Part;
import dev.belfry.annotations.http.Patch;
import dev.belfry.annotations.http.Path;
import dev.belfry.annotations.http.Post;
import dev.belfry.annotations.http.Put;
import dev.belfry.annotations.http.Query;
import dev.belfry.annotations.http.Timeout;
import dev.belfry.annotations.http.Trace;
import dev.belfry.annotations.http.WithHeaders;
import dev.belfry.http.CallOptions;
import dev.belfry.http.Content;
import dev.belfry.http.Response;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** The resource that the contract tests use. */
@HttpResource
@WithHeaders({"X-Kind: all", "X-Both: interface"})
public interface Api {
  record User(long id, String name) {}

  record Filter(
      String state,
      List<Integer> label,
      Optional<String> since,
      @Query("per_page") int perPage,
      @Header("X-Trace") String trace) {}

  @Get("/users/{id}")
  User user(long id);

  @Get("/users/:id")
  Optional<User> find(@Path("id") long number);

  @Get("users")
  Map<String, List<User>> groups();

  @Get("/users/1")
  @Nullable User maybe();

  @Get("/users/1")
  Response<User> response();

  @Get("/users/1")
  CompletableFuture<User> later();

  @Get("/users/1")
  CompletableFuture<Optional<User>> findLater();

  @Delete("/users/1")
  CompletionStage<Void> deleteLater();

  @Get("/count")
  int count();

  @Get("/text")
  String text();

  @Get("/text")
  @Timeout(millis = 200)
  String hurried();

  @Get("/text")
  @Anonymous
  String anonymous(CallOptions options);

  @Get("/bytes")
  byte[] bytes();

  @Get("/stream")
  InputStream stream();

  @Get("/stream")
  CompletableFuture<Response<InputStream>> streamLater();

  @Get("/files/{name}/x")
  void segment(Object name);

  @Get("/files/{+path}")
  void segments(String path);

  @Get("/search?fixed=a%20b")
  void query(@Query("p") Object value);

  @Get("/search")
  void spread(@Query Filter filter, @Query Map<String, ?> more, @Query long... id);

  @Get("/search")
  void flags(@Query boolean[] on, @Query float... ratio);

  @Head("/")
  @WithHeaders({"X-Both: method", "X-Two: a", "X-Two: b"})
  Response<Void> headers(
      @Header("X-Kind") String kind, @Header List<String> tags, @Header Map<String, String> more);

  @Post("/users")
  void json(@Body List<User> users);

  @Put("/text")
  void putText(@Body @Nullable String text, @Header("Content-Type") String type);

  @Patch("/raw")
  void raw(@Body Content content);

  @Post("/form")
  void form(@Field String name, @Field("tag") List<String> tags);

  @Post("/parts")
  void parts(@Part String title, @Part("file") java.nio.file.Path upload, @Part User user);

  @Options
  void options();

  @Trace("/")
  void trace();
}
