package dev.belfry.http.call;

import dev.belfry.codec.DataType;
import dev.belfry.http.Content;
import dev.belfry.http.Headers;
import dev.belfry.http.HttpException;
import dev.belfry.http.HttpStatusException;
import dev.belfry.http.Interceptor;
import dev.belfry.http.Request;
import dev.belfry.http.Response;
import dev.belfry.http.Transport;
import dev.belfry.http.body.BodyCodec;
import dev.belfry.http.body.Redactor;
import dev.belfry.http.body.RequestBody;
import dev.belfry.http.body.ResponseDecoder;
import dev.belfry.http.body.Streams;
import dev.belfry.http.call.PreparedCall.Reading;
import dev.belfry.http.resource.ResourcePublisher;
import dev.belfry.http.resource.ResourceThreads;
import dev.belfry.http.settings.SettingsSnapshot;
import dev.belfry.http.values.Values;
import dev.belfry.support.Futures;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs the calls of a resource and its children, and closes what they share. */
public final class CallRunner {
  private final PipelineSetup setup;
  private final BodyCodec codec;
  private final Redactor redactor;
  private final ResourcePublisher news;
  private final ResourceThreads threads;
  private final Watchdog watchdog;
  private final AtomicBoolean closed = new AtomicBoolean();

  public CallRunner(
      PipelineSetup setup,
      BodyCodec codec,
      Redactor redactor,
      ResourcePublisher news,
      ResourceThreads threads) {
    this.setup = setup;
    this.codec = codec;
    this.redactor = redactor;
    this.news = news;
    this.threads = threads;
    this.watchdog = new Watchdog(threads);
  }

  public Values values() {
    return codec.values();
  }

  public RequestBody newBody() {
    return new RequestBody(codec);
  }

  /** Settles a request whose response is to be read as a type. */
  public PreparedCall prepare(SettingsSnapshot settings, Request asked, DataType<?> type) {
    return PreparedCall.of(
        setup,
        settings,
        asked,
        codec.accept(type),
        type.rawType() == InputStream.class ? Reading.BYTES : Reading.WHOLE);
  }

  PreparedCall prepareEvents(SettingsSnapshot settings, Request asked, Headers wanted) {
    return PreparedCall.of(setup, settings, asked, wanted, Reading.EVENTS);
  }

  /** Returns what {@link Interceptor#forCall} makes of the interceptors on this thread. */
  List<Interceptor> interceptorsForCall() {
    List<Interceptor> own = new ArrayList<>(setup.interceptors().size());
    for (Interceptor interceptor : setup.interceptors()) {
      own.add(
          Objects.requireNonNull(interceptor.forCall(), "An interceptor's forCall returned null."));
    }
    return own;
  }

  ResponseDecoder decoder(Request request) {
    return new ResponseDecoder(codec, redactor, request);
  }

  ResourceThreads threads() {
    return threads;
  }

  ResourcePublisher news() {
    return news;
  }

  boolean isClosed() {
    return closed.get();
  }

  /** Runs a call on this thread. */
  public <R extends @Nullable Object> R run(
      PreparedCall prepared, BiFunction<ResponseDecoder, Response<Content>, R> reader) {
    List<Interceptor> interceptors = interceptorsForCall();
    return run(prepared, interceptors, start(prepared, true), reader);
  }

  /** Makes a call whose timeout ends with its headers, and says at once how to abort it. */
  <R extends @Nullable Object> R runEvents(
      PreparedCall prepared,
      List<Interceptor> interceptors,
      Consumer<Runnable> onStart,
      BiFunction<ResponseDecoder, Response<Content>, R> reader) {
    CallState call = start(prepared, true);
    onStart.accept(() -> call.abort(new HttpException(prepared.request() + " was closed.")));
    R opened = run(prepared, interceptors, call, reader);
    call.liftDeadline();
    return opened;
  }

  private <R extends @Nullable Object> R run(
      PreparedCall prepared,
      List<Interceptor> interceptors,
      CallState call,
      BiFunction<ResponseDecoder, Response<Content>, R> reader) {
    try {
      return finish(
          prepared,
          call,
          Pipeline.start(setup, threads, prepared, call, interceptors).join(),
          reader);
    } catch (Throwable thrown) {
      Throwable failure = fail(call, thrown);
      if (failure instanceof Error error) {
        throw error;
      }
      throw (RuntimeException) failure;
    }
  }

  /** Starts a call, which cancelling or completing the future aborts. */
  public <R extends @Nullable Object> CompletableFuture<R> runAsync(
      PreparedCall prepared, BiFunction<ResponseDecoder, Response<Content>, R> reader) {
    List<Interceptor> interceptors = interceptorsForCall();
    CallState call = start(prepared, false);
    CompletableFuture<R> result = new CompletableFuture<>();
    Runnable abandon = () -> call.abort(new HttpException(prepared.request() + " was cancelled."));
    Futures.relay(result, value -> {}, failure -> abandon.run());
    Futures.relay(
        Pipeline.start(setup, threads, prepared, call, interceptors),
        response -> {
          R value = finish(prepared, call, response, reader);
          ResourceThreads.mayBlock(
              () -> {
                if (!result.complete(value)) {
                  abandon.run();
                }
              });
        },
        failure -> {
          Throwable cause = fail(call, failure);
          ResourceThreads.mayBlock(() -> result.completeExceptionally(cause));
        });
    return result;
  }

  private CallState start(PreparedCall prepared, boolean blocking) {
    CallState call =
        new CallState(
            prepared.request(),
            prepared.timeout(),
            setup.idleTimeout(),
            blocking,
            news.about(prepared.request()),
            threads::step,
            watchdog::forget);
    watchdog.watch(call);
    call.news().started();
    return call;
  }

  private <R extends @Nullable Object> R finish(
      PreparedCall prepared,
      CallState call,
      Response<Content> response,
      BiFunction<ResponseDecoder, Response<Content>, R> reader) {
    call.waitOn(null);
    boolean live = prepared.streamed() && !response.content().isRepeatable();
    if (live) {
      response = response.with(response.headers(), ResponseStream.of(call, response.content()));
    } else {
      call.end();
    }
    R value;
    try {
      value = reader.apply(decoder(call.lastSent()), response);
    } catch (HttpStatusException answered) {
      call.news().finished(response.status(), call.elapsed());
      throw answered;
    }
    call.news().finished(response.status(), call.elapsed());
    return value;
  }

  private Throwable fail(CallState call, Throwable thrown) {
    call.end();
    Throwable failure = Futures.unwrap(thrown);
    if (!(failure instanceof RuntimeException || failure instanceof Error)) {
      failure = new HttpException(call.request() + " failed: " + failure, failure);
    }
    if (failure instanceof HttpException exception) {
      call.addNotesTo(exception);
    }
    Streams.discard(call.request().body());
    call.news().failed(failure);
    return failure;
  }

  /** Returns the names of the transport and the codec. */
  public String parts() {
    return nameOf(setup.transport())
        + " and "
        + codec.codec().map(CallRunner::nameOf).orElse("no codec");
  }

  private static String nameOf(Object part) {
    String name = part.getClass().getName();
    return name.substring(name.lastIndexOf('.') + 1);
  }

  /** Closes all that it can, and then throws the first failure, if there was one. */
  public void close() {
    if (closed.compareAndSet(false, true)) {
      watchdog.close();
      Set<Transport> transports = Collections.newSetFromMap(new IdentityHashMap<>());
      transports.addAll(setup.namedTransports().values());
      transports.add(setup.transport());
      try {
        close(transports.iterator());
      } finally {
        threads.close();
        news.close();
      }
    }
  }

  @SuppressWarnings("try") // The try closes it whatever the others throw, and keeps each failure.
  private static void close(Iterator<Transport> transports) {
    if (transports.hasNext()) {
      try (Transport first = transports.next()) {
        close(transports);
      }
    }
  }
}
