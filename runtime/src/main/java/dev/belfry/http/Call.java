package dev.belfry.http;

import dev.belfry.checks.Require;
import dev.belfry.codec.DataType;
import dev.belfry.http.syntax.PathTemplate;
import dev.belfry.http.syntax.QueryString;
import dev.belfry.http.syntax.WireText;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One request in the making, for one thread. What is set here wins over the resource's defaults.
 *
 * <pre>{@code
 * Response<User> created = api.post("/teams/:team/users")
 *     .params(Map.of("team", "a b", "notify", true))   // POST /teams/a%20b/users?notify=true
 *     .body(user)
 *     .send(User.class);
 * }</pre>
 *
 * <p>A value for a query, a header or a form may be a collection, an array or an {@code Optional}.
 * Null is left out. An enum is sent by its name, and a {@code java.time} value in its ISO form.
 *
 * <p>{@code String}, {@code byte[]}, {@code InputStream} and {@code Void} are read without a codec.
 * An {@code InputStream} is streamed, and must be closed.
 */
public final class Call {
  private static final DataType<String> TEXT = DataType.of(String.class);

  private final Engine engine;
  private final ResourceSettings settings;
  private final String method;
  private final @Nullable PathTemplate template;
  private @Nullable Url url;
  private final List<String> query = new ArrayList<>();
  private final RequestBody body;
  private Headers headers = Headers.none();
  private CallOptions options = CallOptions.none();

  Call(
      Engine engine,
      ResourceSettings settings,
      String method,
      @Nullable PathTemplate template,
      @Nullable Url url) {
    this.engine = engine;
    this.settings = settings;
    this.method = Request.checkMethod(method);
    this.template = template;
    this.url = url;
    this.body = new RequestBody(engine);
  }

  /** Fills the path's variables from a map, and sends the rest of it as the query. */
  public Call params(Map<String, ?> params) {
    Map<String, ?> rest = new LinkedHashMap<>(Require.present(params, "map"));
    if (template != null && url == null) {
      url = Url.parse(template.fill(rest));
      rest.keySet().removeAll(template.variables());
    }
    return queries(rest);
  }

  /** Adds a query parameter. */
  public Call query(String name, @Nullable Object value) {
    for (String text : WireText.all(value)) {
      query.add(QueryString.pair(name, text));
    }
    return this;
  }

  /** Adds a query parameter for each entry. */
  public Call queries(@Nullable Map<?, ?> parameters) {
    return each(parameters, this::query);
  }

  /** Sets a header, in place of any of the same name. */
  public Call header(String name, @Nullable Object value) {
    List<String> values = WireText.all(value);
    headers = values.isEmpty() ? headers : headers.without(name);
    for (String text : values) {
      headers = headers.plus(name, text);
    }
    return this;
  }

  /** Sets a header for each entry. */
  public Call headers(@Nullable Map<?, ?> headers) {
    return each(headers, this::header);
  }

  /**
   * Sets the body. Text, bytes, a file, a stream and {@link Content} go as they are; the rest
   * through the codec.
   */
  public Call body(Object value) {
    return body(value, DataType.of(Require.present(value, "body").getClass()));
  }

  /** Like {@link #body(Object)}, and tells the codec the declared type. */
  public Call body(Object value, DataType<?> type) {
    body.set(Require.present(value, "body"), type);
    return this;
  }

  /** Adds a field to an {@code application/x-www-form-urlencoded} body. */
  public Call field(String name, @Nullable Object value) {
    body.addField(name, value);
    return this;
  }

  /** Adds a form field for each entry. */
  public Call fields(@Nullable Map<?, ?> fields) {
    return each(fields, this::field);
  }

  /**
   * Adds a part to a {@code multipart/form-data} body: a simple value as text, else as {@link
   * #body} sends it.
   */
  public Call part(String name, @Nullable Object value) {
    body.addPart(name, value);
    return this;
  }

  /** Adds a part for each entry. */
  public Call parts(@Nullable Map<?, ?> parts) {
    return each(parts, this::part);
  }

  private Call each(@Nullable Map<?, ?> map, BiConsumer<String, @Nullable Object> add) {
    if (map != null) {
      map.forEach(
          (name, value) -> add.accept(WireText.of(Require.present(name, "key of a map")), value));
    }
    return this;
  }

  /** Adds options, which win over those added before. */
  public Call options(@Nullable CallOptions more) {
    options = more == null ? options : options.and(more);
    return this;
  }

  /** Sends the request and reads the body as text. No status is an exception. */
  public Response<String> send() {
    return send(TEXT);
  }

  /** Sends the request and reads the body as a type. No status is an exception. */
  public <T> Response<T> send(Class<T> type) {
    return send(DataType.of(type));
  }

  /** Like {@link #send(Class)}, for a generic type. */
  public <T> Response<T> send(DataType<T> type) {
    return engine.run(plan(type), (decoder, response) -> decoder.response(response, type));
  }

  /** Like {@link #send()}, without blocking. Cancelling the future aborts the exchange. */
  public CompletableFuture<Response<String>> sendAsync() {
    return sendAsync(TEXT);
  }

  /** Like {@link #sendAsync(DataType)}, for a type that is not generic. */
  public <T> CompletableFuture<Response<T>> sendAsync(Class<T> type) {
    return sendAsync(DataType.of(type));
  }

  /** Like {@link #send(DataType)}, without blocking. */
  public <T> CompletableFuture<Response<T>> sendAsync(DataType<T> type) {
    return engine.runAsync(plan(type), (decoder, response) -> decoder.response(response, type));
  }

  /** Like {@link #fetch(DataType)}, for a type that is not generic. */
  public <T> T fetch(Class<T> type) {
    return fetch(DataType.of(type));
  }

  /**
   * Sends the request and returns the body.
   *
   * @throws HttpStatusException if the status is not 2xx
   * @throws BodyException if the body is empty and the type needs the codec
   */
  public <T> T fetch(DataType<T> type) {
    return engine.run(plan(type), (decoder, response) -> decoder.required(response, type));
  }

  /** Like {@link #fetchAsync(DataType)}, for a type that is not generic. */
  public <T> CompletableFuture<T> fetchAsync(Class<T> type) {
    return fetchAsync(DataType.of(type));
  }

  /** Like {@link #fetch(DataType)}, without blocking. */
  public <T> CompletableFuture<T> fetchAsync(DataType<T> type) {
    return engine.runAsync(plan(type), (decoder, response) -> decoder.required(response, type));
  }

  /** Like {@link #fetchNullable(DataType)}, for a type that is not generic. */
  public <T> @Nullable T fetchNullable(Class<T> type) {
    return fetchNullable(DataType.of(type));
  }

  /** Like {@link #fetch(DataType)}, but an empty body gives null. */
  public <T> @Nullable T fetchNullable(DataType<T> type) {
    return engine.run(plan(type), (decoder, response) -> decoder.nullable(response, type));
  }

  /** Like {@link #fetchNullableAsync(DataType)}, for a type that is not generic. */
  public <T> CompletableFuture<@Nullable T> fetchNullableAsync(Class<T> type) {
    return fetchNullableAsync(DataType.of(type));
  }

  /** Like {@link #fetchNullable(DataType)}, without blocking. */
  public <T> CompletableFuture<@Nullable T> fetchNullableAsync(DataType<T> type) {
    return engine.runAsync(plan(type), (decoder, response) -> decoder.nullable(response, type));
  }

  /** Like {@link #find(DataType)}, for a type that is not generic. */
  public <T> Optional<T> find(Class<T> type) {
    return find(DataType.of(type));
  }

  /** Like {@link #fetch(DataType)}, but a 404, a 204 or an empty body gives an empty result. */
  public <T> Optional<T> find(DataType<T> type) {
    return engine.run(plan(type), (decoder, response) -> decoder.optional(response, type));
  }

  /** Like {@link #findAsync(DataType)}, for a type that is not generic. */
  public <T> CompletableFuture<Optional<T>> findAsync(Class<T> type) {
    return findAsync(DataType.of(type));
  }

  /** Like {@link #find(DataType)}, without blocking. */
  public <T> CompletableFuture<Optional<T>> findAsync(DataType<T> type) {
    return engine.runAsync(plan(type), (decoder, response) -> decoder.optional(response, type));
  }

  private Plan plan(DataType<?> type) {
    Url target = url != null ? url : Url.parse(Objects.requireNonNull(template).fill(Map.of()));
    if (!query.isEmpty()) {
      List<String> pairs = new ArrayList<>(target.queryPairs());
      pairs.addAll(query);
      target = target.withTarget(target.path(), pairs);
    }
    Defaults defaults = settings.current();
    Content content =
        body.toContent(
            headers.firstValue("Content-Type"), defaults.headers().firstValue("Content-Type"));
    if (content.length() != 0
        && (method.equals("GET") || method.equals("HEAD") || method.equals("TRACE"))) {
      throw new IllegalArgumentException("A " + method + " cannot have a body.");
    }
    Headers asked =
        content.mediaType().map(media -> headers.with("Content-Type", media)).orElse(headers);
    Headers accept = engine.accept(Require.present(type, "type"));
    return Plan.of(
        engine,
        defaults,
        new Request(method, target, asked, content, options, null),
        accept,
        type.rawType() == InputStream.class);
  }
}
