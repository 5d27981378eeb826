package dev.belfry.http;

import dev.belfry.checks.Futures;
import dev.belfry.codec.Codec;
import dev.belfry.codec.DataType;
import dev.belfry.http.syntax.Secrets;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** What a resource shares with its children: the pipeline's parts, and the running of a call. */
final class Engine {
  final List<Interceptor> interceptors;
  final Transport transport;
  final Map<String, Transport> namedTransports;
  final Duration tokenNotice;
  private final @Nullable Codec codec;
  private final Headers accept;
  final Redirects redirects;
  final int maxBodySize;
  final @Nullable Duration idleTimeout;
  final @Nullable Cookies cookies;
  private final Set<String> secretNames;
  final ResourceEvents events;
  final Workers workers;
  final Watchdog watchdog;
  private final AtomicBoolean closed = new AtomicBoolean();

  Engine(Resource.Builder builder) {
    interceptors = List.copyOf(builder.interceptors);
    for (int i = 0; i < interceptors.size(); i++) {
      interceptors.get(i).checkPlace(interceptors.subList(i + 1, interceptors.size()));
    }
    transport = builder.transport != null ? builder.transport : defaultTransport();
    namedTransports = Map.copyOf(builder.namedTransports);
    tokenNotice = builder.tokenNotice;
    codec = builder.codec;
    accept = codec == null ? Headers.none() : Headers.none().with("Accept", codec.mediaType());
    redirects = builder.redirects;
    maxBodySize = builder.maxBodySize;
    idleTimeout = builder.idleTimeout;
    cookies = builder.cookieHandler == null ? null : new Cookies(builder.cookieHandler);
    secretNames = Set.copyOf(builder.secretNames);
    events = new ResourceEvents(builder.bus);
    workers = new Workers(builder.clock, builder.executor);
    watchdog = new Watchdog(workers);
  }

  private static Transport defaultTransport() {
    try {
      return JdkTransport.create();
    } catch (NoClassDefFoundError e) {
      throw new IllegalStateException(
          "The default transport needs the JDK's HTTP client. Add 'requires java.net.http;' to your module.",
          e);
    }
  }

  /** Returns the codec, which a value of this type needs. */
  Codec codec(DataType<?> type) {
    if (codec == null) {
      throw new IllegalStateException(
          type + " needs a codec. Give the resource one, as in codec(JacksonCodec.create()).");
    }
    return codec;
  }

  /** Returns the header that asks for a body which can be read as this type. */
  Headers accept(DataType<?> type) {
    if (Decoder.isRaw(type)) {
      return Headers.none();
    }
    codec(type);
    return accept;
  }

  boolean isSecret(String name) {
    return Secrets.soundsSecret(name) || secretNames.contains(name.toLowerCase(Locale.ROOT));
  }

  /** Runs a call on this thread. */
  <R extends @Nullable Object> R run(Plan plan, BiFunction<Decoder, Response<Content>, R> reader) {
    CallState call = start(plan, true);
    try {
      return finish(plan, call, Pipeline.start(this, plan, call).join(), reader);
    } catch (RuntimeException | Error thrown) {
      Throwable failure = fail(call, thrown);
      if (failure instanceof Error error) {
        throw error;
      }
      throw (RuntimeException) failure;
    }
  }

  /** Starts a call, which cancelling or completing the future aborts. */
  <R extends @Nullable Object> CompletableFuture<R> runAsync(
      Plan plan, BiFunction<Decoder, Response<Content>, R> reader) {
    CallState call = start(plan, false);
    CompletableFuture<R> result = new CompletableFuture<>();
    Runnable abandon = () -> call.abort(new HttpException(plan.request() + " was cancelled."));
    Futures.relay(result, value -> {}, failure -> abandon.run());
    Futures.relay(
        Pipeline.start(this, plan, call),
        response -> {
          R value = finish(plan, call, response, reader);
          Workers.mayBlock(
              () -> {
                if (!result.complete(value)) {
                  abandon.run();
                }
              });
        },
        failure -> {
          Throwable cause = fail(call, failure);
          Workers.mayBlock(() -> result.completeExceptionally(cause));
        });
    return result;
  }

  private CallState start(Plan plan, boolean blocking) {
    CallState call = new CallState(this, plan.request(), plan.timeout(), blocking);
    watchdog.watch(call);
    events.started(call);
    return call;
  }

  private <R extends @Nullable Object> R finish(
      Plan plan,
      CallState call,
      Response<Content> response,
      BiFunction<Decoder, Response<Content>, R> reader) {
    call.waiter = null;
    boolean live = plan.streamed() && !response.content().isRepeatable();
    if (live) {
      response = response.with(response.headers(), ResponseStream.of(call, response.content()));
    } else {
      call.end();
    }
    R value;
    try {
      value = reader.apply(new Decoder(this, call), response);
    } catch (HttpStatusException answered) {
      events.finished(call, response.status());
      throw answered;
    }
    events.finished(call, response.status());
    return value;
  }

  private Throwable fail(CallState call, Throwable thrown) {
    call.end();
    Throwable failure = Futures.unwrap(thrown);
    if (!(failure instanceof RuntimeException || failure instanceof Error)) {
      failure = new HttpException(call.request + " failed: " + failure, failure);
    }
    if (failure instanceof HttpException exception) {
      exception.addContext(call.notes);
    }
    if (!call.request.body().isRepeatable()) {
      call.request.body().discard();
    }
    events.failed(call, failure);
    return failure;
  }

  void close() {
    if (closed.compareAndSet(false, true)) {
      watchdog.close();
      try {
        namedTransports.values().forEach(Transport::close);
        transport.close();
      } finally {
        workers.close();
        events.close();
      }
    }
  }
}
