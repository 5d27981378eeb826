package dev.belfry.http.call;

import dev.belfry.annotations.http.CacheMode;
import dev.belfry.codec.DataType;
import dev.belfry.codec.json.JsonObject;
import dev.belfry.http.Content;
import dev.belfry.http.Headers;
import dev.belfry.http.HttpException;
import dev.belfry.http.Interceptor;
import dev.belfry.http.Request;
import dev.belfry.http.Response;
import dev.belfry.http.access.HttpAccess;
import dev.belfry.http.body.ResponseDecoder;
import dev.belfry.http.body.Streams;
import dev.belfry.http.settings.SettingsSnapshot;
import dev.belfry.http.streams.StreamSource;
import dev.belfry.http.syntax.Ascii;
import java.io.InputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The calls that one stream of events is read from: the first, and any that resume it. */
public final class StreamCalls implements StreamSource {
  /** Uncompressed, since a server that compresses may hold events back. */
  private static final Headers WANTED =
      Headers.none()
          .with("Accept", "text/event-stream, application/x-ndjson;q=0.9")
          .with("Accept-Encoding", "identity");

  private final CallRunner runner;
  private final Supplier<SettingsSnapshot> settings;
  private final Request asked;
  private final Request shown;
  private final List<Interceptor> interceptors;
  private volatile ResponseDecoder decoder;

  /** Runs on the caller's thread, whose context the interceptors keep for every later call. */
  public StreamCalls(
      CallRunner runner, Supplier<SettingsSnapshot> settings, Request asked, DataType<?> type) {
    this.runner = runner;
    this.settings = settings;
    this.asked = asked.withOptions(asked.options().cache(CacheMode.NO_STORE));
    this.shown = prepare(this.asked).request();
    this.interceptors = runner.interceptorsForCall();
    this.decoder = runner.decoder(shown);
    decoder.checkEventType(type);
  }

  private PreparedCall prepare(Request request) {
    return runner.prepareEvents(settings.get(), request, WANTED);
  }

  @Override
  public Request request() {
    return shown;
  }

  @Override
  public Opened open(@Nullable String lastId, Consumer<Runnable> onStart) {
    Request request =
        lastId == null
            ? asked
            : lastId.isEmpty()
                ? asked.withHeaders(asked.headers().without("Last-Event-ID"))
                : asked.withHeader("Last-Event-ID", lastId);
    return runner.runEvents(prepare(request), interceptors, onStart, this::events);
  }

  private Opened events(ResponseDecoder answer, Response<Content> response) {
    decoder = answer;
    InputStream body = answer.required(response, DataType.of(InputStream.class));
    String declared = response.headers().firstValue("Content-Type").orElse("");
    String type = Ascii.lower(declared.split(";", 2)[0].strip());
    boolean byLines = type.matches("application/((x-)?ndjson|jsonl)");
    boolean readable =
        (byLines || type.equals("text/event-stream"))
            && HttpAccess.get().bytes(response.content()).coding() == null;
    if (readable && response.status() != 204) {
      return new Opened(response.status(), response.headers(), body, byLines);
    }
    try {
      if (response.status() == 204) {
        return new Opened(204, response.headers(), null, false);
      }
      throw answer.noEvents(response, body);
    } finally {
      Streams.closeQuietly(body);
    }
  }

  @Override
  public <T> @Nullable T decode(String event, byte[] data, DataType<T> type) {
    return decoder.eventData(event, data, type);
  }

  @Override
  public <T> @Nullable T decodeJson(String event, byte[] json, DataType<T> type) {
    return decoder.readEvent(event, type, codec -> codec.decode(json, type));
  }

  @Override
  public HttpException errorEvent(String event, byte[] data) {
    return decoder.errorEvent(event, data);
  }

  @Override
  public Map<String, byte[]> members(String event, byte[] data) {
    return Objects.requireNonNull(
        decoder.readEvent(
            event, DataType.of(Map.class), codec -> new JsonObject(data, codec).members()));
  }

  @Override
  public CompletableFuture<Void> after(Duration time) {
    return runner.threads().at(now().plus(time));
  }

  @Override
  public Instant now() {
    return runner.threads().clock().instant();
  }

  @Override
  public @Nullable Future<?> schedule(Runnable task, long millis) {
    return runner.threads().schedule(task, millis);
  }

  @Override
  public boolean isClosed() {
    return runner.isClosed();
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // The work catches all.
  public void aside(Runnable work) {
    runner.threads().aside(work);
  }

  @Override
  public void report(Throwable failure) {
    runner.news().report(shown, "its stream of events", failure);
  }
}
