package dev.belfry.http;

import dev.belfry.codec.DataType;
import dev.belfry.http.access.Urls;
import dev.belfry.http.body.RequestBody;
import dev.belfry.http.call.CallRunner;
import dev.belfry.http.call.PreparedCall;
import dev.belfry.http.call.StreamCalls;
import dev.belfry.http.settings.SettingsSnapshot;
import dev.belfry.http.streams.StreamPublisher;
import dev.belfry.http.streams.StreamReader;
import dev.belfry.http.syntax.HeaderSyntax;
import dev.belfry.http.syntax.PathTemplate;
import dev.belfry.support.Require;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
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
 * Null is left out. An enum is sent by its name, and a {@code java.time} value in its ISO form. In
 * a query or a form, a map or an object with no text of its own is sent as {@code a[b][0][c]=v}.
 * The codec takes such an object apart.
 *
 * <p>{@code String}, {@code byte[]}, {@code InputStream} and {@code Void} are read without a codec.
 * An {@code InputStream} is streamed, and must be closed.
 *
 * <p>A method whose name ends in {@code Async} returns at once. Its future fails with what the
 * blocking method would throw once the request is under way, and cancelling it aborts the call.
 */
public final class Call {
  private static final DataType<String> TEXT = DataType.of(String.class);

  private final CallRunner runner;
  private final ResourceSettings settings;
  private final String method;
  private final @Nullable PathTemplate template;
  private @Nullable Url url;
  private final List<String> query = new ArrayList<>();
  private final RequestBody body;
  private @Nullable String declared;
  private @Nullable String operation;
  private Headers headers = Headers.none();
  private CallOptions options = CallOptions.none();

  Call(
      CallRunner runner,
      ResourceSettings settings,
      String method,
      @Nullable PathTemplate template,
      @Nullable Url url) {
    this.runner = runner;
    this.settings = settings;
    this.method = HeaderSyntax.method(method);
    this.template = template;
    this.url = url;
    this.declared = template == null || template.variables().isEmpty() ? null : template.route();
    this.body = runner.newBody();
  }

  /**
   * Fills the path's variables from a map, and sends the rest of it as the query.
   *
   * @throws IllegalArgumentException if a variable has no value, or one that cannot stand in a path
   */
  public Call params(Map<String, ?> params) {
    Map<String, ?> rest = new LinkedHashMap<>(Require.present(params, "map"));
    if (template != null && url == null) {
      Map<String, @Nullable Object> segments = new HashMap<>();
      for (String name : template.variables()) {
        segments.put(name, runner.values().segment(name, rest.remove(name)));
      }
      url = Url.parse(template.fill(segments));
    }
    return queries(rest);
  }

  /**
   * Adds a query parameter: one pair for each item of a collection, and none for null.
   *
   * @throws IllegalArgumentException if the name is blank, or the value has no text
   */
  public Call query(String name, @Nullable Object value) {
    query.addAll(runner.values().pairs(name, value));
    return this;
  }

  /**
   * Adds a query parameter for each entry. Null adds none.
   *
   * @throws IllegalArgumentException if a key is null or blank
   */
  public Call queries(@Nullable Map<?, ?> parameters) {
    return each(parameters, this::query);
  }

  /**
   * Sets a header, in place of any of the same name. Null leaves the headers as they are. A {@link
   * Headers} sets each of its own, whatever the name.
   *
   * @throws IllegalArgumentException if the name or the value cannot be sent, or the header is one
   *     that the transport sets
   */
  public Call header(String name, @Nullable Object value) {
    if (value instanceof Headers given) {
      given.lines().forEach(line -> header(line.getKey(), given.allValues(line.getKey())));
      return this;
    }
    List<String> values = runner.values().texts(name, value);
    headers = values.isEmpty() ? headers : headers.without(name);
    for (String text : values) {
      headers = headers.plus(name, text);
    }
    return this;
  }

  /**
   * Sets a header for each entry. Null sets none.
   *
   * @throws IllegalArgumentException if the name or the value cannot be sent, or the header is one
   *     that the transport sets
   */
  public Call headers(@Nullable Map<?, ?> headers) {
    return each(headers, this::header);
  }

  /**
   * Sets the body. Text, bytes, a file, a stream and {@link Content} go as they are; the rest
   * through the codec.
   *
   * @throws IllegalArgumentException if the call already has a body, or the value is a file that
   *     cannot be read
   * @throws IllegalStateException if the value needs a codec, and the resource has none
   * @throws BodyException if the codec cannot encode the value
   */
  public Call body(Object value) {
    return body(value, DataType.of(Require.present(value, "body").getClass()));
  }

  /**
   * Like {@link #body(Object)}, and tells the codec the declared type.
   *
   * @throws IllegalArgumentException if the call already has a body, or the value is a file that
   *     cannot be read
   * @throws IllegalStateException if the value needs a codec, and the resource has none
   * @throws BodyException if the codec cannot encode the value
   */
  public Call body(Object value, DataType<?> type) {
    body.set(Require.present(value, "body"), type);
    return this;
  }

  /**
   * Adds a field to an {@code application/x-www-form-urlencoded} body.
   *
   * @throws IllegalArgumentException if the call already has a body of another kind
   */
  public Call field(String name, @Nullable Object value) {
    body.addField(name, value);
    return this;
  }

  /**
   * Adds a form field for each entry.
   *
   * @throws IllegalArgumentException if the call already has a body of another kind
   */
  public Call fields(@Nullable Map<?, ?> fields) {
    return each(fields, this::field);
  }

  /**
   * Adds a part to a {@code multipart/form-data} body: a simple value as text, else as {@link
   * #body} sends it.
   *
   * @throws IllegalArgumentException if the call already has a body of another kind, or a name
   *     holds a control character
   * @throws IllegalStateException if a value needs a codec, and the resource has none
   * @throws BodyException if the codec cannot encode a value
   */
  public Call part(String name, @Nullable Object value) {
    body.addPart(name, value);
    return this;
  }

  /**
   * Adds a part for each entry.
   *
   * @throws IllegalArgumentException if the call already has a body of another kind, or a name
   *     holds a control character
   * @throws IllegalStateException if a value needs a codec, and the resource has none
   * @throws BodyException if the codec cannot encode a value
   */
  public Call parts(@Nullable Map<?, ?> parts) {
    return each(parts, this::part);
  }

  private Call each(@Nullable Map<?, ?> map, BiConsumer<String, @Nullable Object> add) {
    if (map != null) {
      map.forEach((name, value) -> add.accept(runner.values().key(name), value));
    }
    return this;
  }

  /** Adds options, which win over those added before. */
  public Call options(@Nullable CallOptions more) {
    options = more == null ? options : options.and(more);
    return this;
  }

  /**
   * Says what {@link Request#template} and {@link Request#operation} return. Generated clients do
   * this. Metrics are tagged with the template, so it must hold no value.
   *
   * <p>For generated clients. An application has no need of it.
   *
   * @throws IllegalArgumentException if either is blank
   */
  public Call declaredAs(String template, String operation) {
    this.declared = Require.text(template, "template");
    this.operation = Require.text(operation, "operation");
    return this;
  }

  /**
   * Sends the request, blocks for the response, and returns it whatever its status, with the body
   * as text. See {@link #send(DataType)}.
   *
   * @throws HttpException if the call fails, as told there
   */
  public Response<String> send() {
    return send(TEXT);
  }

  /**
   * Like {@link #send(DataType)}, for a type that is not generic.
   *
   * @throws HttpException if the call fails, as told there
   */
  public <T> Response<T> send(Class<T> type) {
    return send(DataType.of(type));
  }

  /**
   * Sends the request, blocks for the response, and returns it whatever its status. Its {@linkplain
   * Response#body body} is read as the type.
   *
   * @throws ConnectionException if the connection cannot be made, or breaks
   * @throws CallTimeoutException if the call does not finish in its time
   * @throws BodyException if the body is too large, or cannot be read as the type
   * @throws HttpException if the call fails in another way, as when its thread is interrupted
   * @throws IllegalArgumentException if the request has no absolute URL, a path variable has no
   *     value, or its method cannot have its body
   * @throws IllegalStateException if the resource is closed, or the type needs a codec and there is
   *     none
   */
  public <T> Response<T> send(DataType<T> type) {
    return runner.run(
        prepare(type).accepting(status -> true),
        (decoder, response) -> decoder.response(response, type));
  }

  /**
   * Like {@link #send()}, without blocking.
   *
   * @throws IllegalArgumentException if the request has no absolute URL, a path variable has no
   *     value, or its method cannot have its body
   * @throws IllegalStateException if the resource is closed
   */
  public CompletableFuture<Response<String>> sendAsync() {
    return sendAsync(TEXT);
  }

  /**
   * Like {@link #send(Class)}, without blocking.
   *
   * @throws IllegalArgumentException if the request has no absolute URL, a path variable has no
   *     value, or its method cannot have its body
   * @throws IllegalStateException if the resource is closed, or the type needs a codec and there is
   *     none
   */
  public <T> CompletableFuture<Response<T>> sendAsync(Class<T> type) {
    return sendAsync(DataType.of(type));
  }

  /**
   * Like {@link #send(DataType)}, without blocking.
   *
   * @throws IllegalArgumentException if the request has no absolute URL, a path variable has no
   *     value, or its method cannot have its body
   * @throws IllegalStateException if the resource is closed, or the type needs a codec and there is
   *     none
   */
  public <T> CompletableFuture<Response<T>> sendAsync(DataType<T> type) {
    return runner.runAsync(
        prepare(type).accepting(status -> true),
        (decoder, response) -> decoder.response(response, type));
  }

  /**
   * Like {@link #fetch(DataType)}, for a type that is not generic.
   *
   * @throws HttpStatusException if the status is not 2xx
   * @throws HttpException if the call fails, as told there
   */
  public <T> T fetch(Class<T> type) {
    return fetch(DataType.of(type));
  }

  /**
   * Sends the request, blocks for the response, and returns its body. It never returns null.
   *
   * @throws HttpStatusException if the status is not 2xx
   * @throws ConnectionException if the connection cannot be made, or breaks
   * @throws CallTimeoutException if the call does not finish in its time
   * @throws BodyException if the body is too large, cannot be read as the type, or is empty where
   *     the type needs the codec
   * @throws HttpException if the call fails in another way, as when its thread is interrupted
   * @throws IllegalArgumentException if the request has no absolute URL, a path variable has no
   *     value, or its method cannot have its body
   * @throws IllegalStateException if the resource is closed, or the type needs a codec and there is
   *     none
   */
  public <T> T fetch(DataType<T> type) {
    return runner.run(prepare(type), (decoder, response) -> decoder.required(response, type));
  }

  /**
   * Like {@link #fetch(Class)}, without blocking.
   *
   * @throws IllegalArgumentException if the request has no absolute URL, a path variable has no
   *     value, or its method cannot have its body
   * @throws IllegalStateException if the resource is closed, or the type needs a codec and there is
   *     none
   */
  public <T> CompletableFuture<T> fetchAsync(Class<T> type) {
    return fetchAsync(DataType.of(type));
  }

  /**
   * Like {@link #fetch(DataType)}, without blocking.
   *
   * @throws IllegalArgumentException if the request has no absolute URL, a path variable has no
   *     value, or its method cannot have its body
   * @throws IllegalStateException if the resource is closed, or the type needs a codec and there is
   *     none
   */
  public <T> CompletableFuture<T> fetchAsync(DataType<T> type) {
    return runner.runAsync(prepare(type), (decoder, response) -> decoder.required(response, type));
  }

  /**
   * Like {@link #fetch(Class)}, but returns null for an empty body. A {@code String} or {@code
   * byte[]} is then empty, not absent.
   *
   * @throws HttpStatusException if the status is not 2xx
   * @throws HttpException if the call fails, as told there
   */
  public <T> @Nullable T fetchNullable(Class<T> type) {
    return fetchNullable(DataType.of(type));
  }

  /**
   * Like {@link #fetch(DataType)}, but returns null for an empty body. A {@code String} or {@code
   * byte[]} is then empty, not absent.
   *
   * @throws HttpStatusException if the status is not 2xx
   * @throws HttpException if the call fails, as told there
   */
  public <T> @Nullable T fetchNullable(DataType<T> type) {
    return runner.run(prepare(type), (decoder, response) -> decoder.nullable(response, type));
  }

  /**
   * Like {@link #fetchNullable(Class)}, without blocking.
   *
   * @throws IllegalArgumentException if the request has no absolute URL, a path variable has no
   *     value, or its method cannot have its body
   * @throws IllegalStateException if the resource is closed, or the type needs a codec and there is
   *     none
   */
  public <T> CompletableFuture<@Nullable T> fetchNullableAsync(Class<T> type) {
    return fetchNullableAsync(DataType.of(type));
  }

  /**
   * Like {@link #fetchNullable(DataType)}, without blocking.
   *
   * @throws IllegalArgumentException if the request has no absolute URL, a path variable has no
   *     value, or its method cannot have its body
   * @throws IllegalStateException if the resource is closed, or the type needs a codec and there is
   *     none
   */
  public <T> CompletableFuture<@Nullable T> fetchNullableAsync(DataType<T> type) {
    return runner.runAsync(prepare(type), (decoder, response) -> decoder.nullable(response, type));
  }

  /**
   * Like {@link #fetch(Class)}, but a 404, a 204 or an empty body gives an empty result. An empty
   * body that is read as {@code String} or {@code byte[]} is an empty one of those.
   *
   * @throws HttpStatusException if the status is neither 2xx nor 404
   * @throws HttpException if the call fails, as told there
   */
  public <T> Optional<T> find(Class<T> type) {
    return find(DataType.of(type));
  }

  /**
   * Like {@link #fetch(DataType)}, but a 404, a 204 or an empty body gives an empty result. An
   * empty body that is read as {@code String} or {@code byte[]} is an empty one of those.
   *
   * @throws HttpStatusException if the status is neither 2xx nor 404
   * @throws HttpException if the call fails, as told there
   */
  public <T> Optional<T> find(DataType<T> type) {
    return runner.run(
        prepare(type).accepting(status -> status == 404),
        (decoder, response) -> decoder.optional(response, type));
  }

  /**
   * Like {@link #find(Class)}, without blocking.
   *
   * @throws IllegalArgumentException if the request has no absolute URL, a path variable has no
   *     value, or its method cannot have its body
   * @throws IllegalStateException if the resource is closed, or the type needs a codec and there is
   *     none
   */
  public <T> CompletableFuture<Optional<T>> findAsync(Class<T> type) {
    return findAsync(DataType.of(type));
  }

  /**
   * Like {@link #find(DataType)}, without blocking.
   *
   * @throws IllegalArgumentException if the request has no absolute URL, a path variable has no
   *     value, or its method cannot have its body
   * @throws IllegalStateException if the resource is closed, or the type needs a codec and there is
   *     none
   */
  public <T> CompletableFuture<Optional<T>> findAsync(DataType<T> type) {
    return runner.runAsync(
        prepare(type).accepting(status -> status == 404),
        (decoder, response) -> decoder.optional(response, type));
  }

  /**
   * Sends the request, and returns at once. The future gives a fixed value in place of the body,
   * such as Kotlin's {@code Unit}. It fails as that of {@link #fetchAsync(DataType)} does.
   *
   * <p>For generated clients. An application has no need of it.
   */
  public <T> CompletableFuture<T> succeedWithAsync(T value) {
    DataType<Void> nothing = DataType.of(Void.class);
    return runner.runAsync(
        prepare(nothing),
        (decoder, response) -> {
          decoder.nullable(response, nothing);
          return value;
        });
  }

  /** Like {@link #events(DataType)}, for a plain class. */
  public <T> EventStream<T> events(Class<T> type) {
    return events(DataType.of(type));
  }

  /**
   * Sends the request, and blocks until the headers of a stream of events have come. The call's
   * timeout covers that wait alone. Close the result, unless you read it to its end.
   *
   * @throws HttpStatusException if the status is not 2xx
   * @throws BodyException if the response is of another type than a stream of events
   * @throws HttpException if the call fails in another way
   * @throws IllegalStateException if the type needs a codec and there is none, or the resource is
   *     closed
   */
  public <T> EventStream<T> events(DataType<T> type) {
    StreamReader reader = readers(type).get();
    reader.open();
    return new EventStream<>(reader, type);
  }

  /**
   * Returns a publisher of a stream of events, and sends nothing yet. Each subscriber gets a call
   * of its own, on a thread of the resource. Whatever {@link #events(DataType)} or its iterator
   * would throw ends the subscription.
   *
   * @throws IllegalStateException if the type needs a codec and there is none
   */
  public <T> Flow.Publisher<ServerEvent<T>> publishEvents(DataType<T> type) {
    return new StreamPublisher<>(readers(type), type, event -> event);
  }

  /** Like {@link #publishEvents}, with the data of each event alone. */
  public <T> Flow.Publisher<T> publishData(DataType<T> type) {
    return new StreamPublisher<>(readers(type), type, ServerEvent::data);
  }

  private Supplier<StreamReader> readers(DataType<?> type) {
    Request asked = request(settings.current());
    StreamCalls calls =
        new StreamCalls(runner, settings::current, asked, Require.present(type, "type"));
    return () -> new StreamReader(calls, asked.options().streamSettings());
  }

  private PreparedCall prepare(DataType<?> type) {
    SettingsSnapshot now = settings.current();
    return runner.prepare(now, request(now), Require.present(type, "type"));
  }

  private Request request(SettingsSnapshot now) {
    Url target = url != null ? url : Url.parse(Objects.requireNonNull(template).fill(Map.of()));
    if (!query.isEmpty()) {
      List<String> pairs = new ArrayList<>(Urls.queryPairs(target));
      pairs.addAll(query);
      target = target.withTarget(target.path(), pairs);
    }
    Content content =
        body.toContent(
            headers.firstValue("Content-Type"), now.headers().firstValue("Content-Type"));
    if (content.length() != 0 && (method.equals("HEAD") || method.equals("TRACE"))) {
      throw new IllegalArgumentException("A " + method + " cannot have a body.");
    }
    Headers asked =
        content.mediaType().map(media -> headers.with("Content-Type", media)).orElse(headers);
    return new Request(
        method, target, asked, content, options.declaredAs(declared, operation), null);
  }
}
