package dev.belfry.acceptance.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.belfry.annotations.http.Body;
import dev.belfry.annotations.http.EnumText;
import dev.belfry.annotations.http.Field;
import dev.belfry.annotations.http.Get;
import dev.belfry.annotations.http.Header;
import dev.belfry.annotations.http.HttpResource;
import dev.belfry.annotations.http.Part;
import dev.belfry.annotations.http.Post;
import dev.belfry.annotations.http.Put;
import dev.belfry.annotations.http.Query;
import dev.belfry.annotations.http.Verb;
import dev.belfry.annotations.http.WireFormat;
import dev.belfry.annotations.http.WithHeaders;
import dev.belfry.apache.ApacheTransport;
import dev.belfry.gson.GsonCodec;
import dev.belfry.http.Content;
import dev.belfry.http.Resource;
import dev.belfry.http.Url;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import okhttp3.MediaType;
import okhttp3.MultipartBody;
import okhttp3.RequestBody;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import retrofit2.Retrofit;
import retrofit2.converter.gson.GsonConverterFactory;
import retrofit2.http.FieldMap;
import retrofit2.http.FormUrlEncoded;
import retrofit2.http.GET;
import retrofit2.http.HTTP;
import retrofit2.http.HeaderMap;
import retrofit2.http.Multipart;
import retrofit2.http.POST;
import retrofit2.http.PUT;
import retrofit2.http.QueryMap;
import retrofit2.http.QueryName;

/** The same declarations, for Retrofit and for Belfry, send the same requests. */
class RetrofitTwinsTest {
  private static final String LETTERS = "aZ09 -._~!$&'()*+,;=:@/?#[]%\"<>\\^`{|}\u00e9\u6625";

  enum Sort {
    UP;

    @Override
    public String toString() {
      return "popularity.asc";
    }
  }

  interface Shape {}

  record Label(String text, Integer size) implements Shape {}

  @HttpResource
  @WireFormat(enums = EnumText.TO_STRING)
  interface Ours {
    @Get("users/{id}/x{n}?fixed=1")
    void query(String id, int n, @Query String q, @Query List<String> tag, @Query Sort sort);

    @Get("maps")
    void maps(
        @Query Map<String, String> query,
        @Header Map<String, String> headers,
        @Header("X-One") String one);

    @Get("raw/{path}")
    void raw(
        @dev.belfry.annotations.http.Path(encoded = true) String path,
        @Query(encoded = true) String q,
        @Query(nameOnly = true) String flag);

    @Post("form")
    @WithHeaders("X-Fixed: 1")
    void form(@Field String a, @Field List<String> b, @Field Map<String, String> rest);

    @Put("json")
    void json(@Body Map<String, List<Shape>> shapes);

    @Verb(method = "DELETE", path = "many")
    void delete(@Body Label label);

    @Verb(method = "PURGE")
    void purge(Url url, @Query String q);

    @Post("parts")
    void parts(@Part("file") Content file, @Part("meta") Label meta);

    @Post("/text")
    void text(@Body String text);
  }

  interface Theirs {
    @GET("users/{id}/x{n}?fixed=1")
    retrofit2.Call<Void> query(
        @retrofit2.http.Path("id") String id,
        @retrofit2.http.Path("n") int n,
        @retrofit2.http.Query("q") String q,
        @retrofit2.http.Query("tag") List<String> tag,
        @retrofit2.http.Query("sort") Sort sort);

    @GET("maps")
    retrofit2.Call<Void> maps(
        @QueryMap Map<String, String> query,
        @HeaderMap Map<String, String> headers,
        @retrofit2.http.Header("X-One") String one);

    @GET("raw/{path}")
    retrofit2.Call<Void> raw(
        @retrofit2.http.Path(value = "path", encoded = true) String path,
        @retrofit2.http.Query(value = "q", encoded = true) String q,
        @QueryName String flag);

    @POST("form")
    @FormUrlEncoded
    @retrofit2.http.Headers("X-Fixed: 1")
    retrofit2.Call<Void> form(
        @retrofit2.http.Field("a") String a,
        @retrofit2.http.Field("b") List<String> b,
        @FieldMap Map<String, String> rest);

    @PUT("json")
    retrofit2.Call<Void> json(@retrofit2.http.Body Map<String, List<Shape>> shapes);

    @HTTP(method = "DELETE", path = "many", hasBody = true)
    retrofit2.Call<Void> delete(@retrofit2.http.Body Label label);

    @HTTP(method = "PURGE")
    retrofit2.Call<Void> purge(@retrofit2.http.Url String url, @retrofit2.http.Query("q") String q);

    @POST("parts")
    @Multipart
    retrofit2.Call<Void> parts(
        @retrofit2.http.Part MultipartBody.Part file, @retrofit2.http.Part("meta") Label meta);

    @POST("/text")
    retrofit2.Call<Void> text(@retrofit2.http.Body String text);
  }

  private final Random random = new Random(1);
  private final List<String> seen = new CopyOnWriteArrayList<>();
  private HttpServer server;
  private Resource resource;
  private Ours ours;
  private Theirs theirs;

  @BeforeEach
  void start() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          seen.add(describe(exchange));
          exchange.sendResponseHeaders(204, -1);
          exchange.close();
        });
    server.start();
    String base = "http://127.0.0.1:" + server.getAddress().getPort() + "/v1/";
    Gson gson = new Gson();
    resource =
        Resource.builder()
            .baseUrl(base)
            .codec(GsonCodec.create(gson))
            .transport(ApacheTransport.create())
            .build();
    ours = RetrofitTwinsTest_OursClient.of(resource);
    theirs =
        new Retrofit.Builder()
            .baseUrl(base)
            .addConverterFactory(GsonConverterFactory.create(gson))
            .build()
            .create(Theirs.class);
  }

  @AfterEach
  void stop() {
    resource.close();
    server.stop(0);
  }

  /** Gives what a server reads from a request, without the differences that the manual lists. */
  private static String describe(HttpExchange exchange) throws IOException {
    Map<String, List<String>> headers = new TreeMap<>(exchange.getRequestHeaders());
    headers.keySet().removeAll(Set.of("User-agent", "Accept", "Connection", "Content-length"));
    String type =
        String.join("", Objects.requireNonNullElse(headers.remove("Content-type"), List.of()));
    String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
    if (type.contains("boundary=")) {
      body =
          body.replace(type.split("boundary=", 2)[1], "")
              .replaceAll("Content-(Length|Transfer-Encoding): .*\r\n|; charset=UTF-8", "");
    }
    return List.of(
            exchange.getRequestMethod(),
            Stream.of(exchange.getRequestURI().getRawPath().split("/", -1))
                .map(segment -> URLDecoder.decode(segment.replace("+", "%2B"), UTF_8))
                .toList(),
            pairs(Objects.toString(exchange.getRequestURI().getRawQuery(), "")),
            headers,
            type.split(";", 2)[0],
            type.contains("urlencoded") ? pairs(body) : body)
        .toString();
  }

  private static List<List<String>> pairs(String encoded) {
    return Stream.of(encoded.split("&", -1))
        .map(
            pair ->
                Stream.of(pair.split("=", 2)).map(part -> URLDecoder.decode(part, UTF_8)).toList())
        .toList();
  }

  private String text() {
    return random
        .ints(random.nextInt(8), 0, LETTERS.length())
        .mapToObj(at -> LETTERS.substring(at, at + 1))
        .collect(Collectors.joining());
  }

  private String maybe() {
    return random.nextInt(5) == 0 ? null : text();
  }

  private List<String> texts() {
    return Stream.generate(this::maybe).limit(random.nextInt(4)).toList();
  }

  private Map<String, String> map() {
    Map<String, String> map = new LinkedHashMap<>();
    IntStream.range(0, random.nextInt(3)).forEach(n -> map.put("k" + text(), text()));
    return map;
  }

  private void same(Runnable belfry, retrofit2.Call<Void> retrofit) throws IOException {
    seen.clear();
    belfry.run();
    retrofit.execute();
    assertThat(seen).hasSize(2);
    assertThat(seen.get(0)).isEqualTo(seen.get(1));
  }

  @Test
  void requestsAreEqual() throws IOException {
    for (int round = 0; round < 100; round++) {
      // Retrofit leaves a bracket in a path as it is, which this server refuses.
      String word = "w" + text().replace("[", "").replace("]", "");
      String some = maybe();
      String ascii = word.replaceAll("[^!-~]", "");
      String encoded = URLEncoder.encode(word, UTF_8).replace("+", "%20");
      List<String> list = texts();
      Map<String, String> map = map();
      Label label = new Label(some, round);
      Map<String, List<Shape>> shapes = Map.of(word, List.of(label));
      String url =
          List.of(
                  "/root?a=1",
                  "under/" + encoded,
                  resource.settings().baseUrl().orElseThrow() + "whole")
              .get(round % 3);

      same(
          () -> ours.query(word, -7, some, list, Sort.UP),
          theirs.query(word, -7, some, list, Sort.UP));
      same(
          () -> ours.maps(map, Map.of("X-Map", ascii), some == null ? null : ascii),
          theirs.maps(map, Map.of("X-Map", ascii), some == null ? null : ascii));
      same(
          () -> ours.raw(encoded + "/b", encoded + "+", word),
          theirs.raw(encoded + "/b", encoded + "+", word));
      same(() -> ours.form(some, list, map), theirs.form(some, list, map));
      same(() -> ours.json(shapes), theirs.json(shapes));
      same(() -> ours.delete(label), theirs.delete(label));
      same(() -> ours.purge(Url.parse(url), some), theirs.purge(url, some));
      same(
          () ->
              ours.parts(
                  Content.of(word.getBytes(UTF_8)).withMediaType("image/png").withFileName("a.png"),
                  label),
          theirs.parts(
              MultipartBody.Part.createFormData(
                  "file",
                  "a.png",
                  RequestBody.create(word.getBytes(UTF_8), MediaType.get("image/png"))),
              label));
    }
  }

  @Test
  void leadingSlashAndAStringBodyDifferAsTheManualSays() throws IOException {
    ours.text("hi");
    theirs.text("hi").execute();

    assertThat(seen.get(0)).contains("[, v1, text]", "text/plain, hi]");
    assertThat(seen.get(1)).contains("[, text]", "application/json, \"hi\"]");
    assertThat(Path.of("../../docs/coming-from.md"))
        .content()
        .contains("A leading slash", "A `String` body");
  }
}
