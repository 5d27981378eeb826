package dev.belfry.micrometer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.annotations.Events;
import dev.belfry.annotations.http.Get;
import dev.belfry.annotations.http.HttpResource;
import dev.belfry.annotations.http.Path;
import dev.belfry.annotations.http.Query;
import dev.belfry.events.Bus;
import dev.belfry.events.ListenOptions;
import dev.belfry.fixtures.Broker;
import dev.belfry.fixtures.Database;
import dev.belfry.fixtures.Sql;
import dev.belfry.fixtures.Waiting;
import dev.belfry.http.Resource;
import dev.belfry.http.Token;
import dev.belfry.jackson.JacksonCodec;
import dev.belfry.nats.NatsBridge;
import dev.belfry.nats.StreamOptions;
import dev.belfry.outbox.Outbox;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import io.micrometer.observation.ObservationRegistry;
import io.micrometer.tracing.handler.DefaultTracingObservationHandler;
import io.micrometer.tracing.handler.PropagatingReceiverTracingObservationHandler;
import io.micrometer.tracing.handler.PropagatingSenderTracingObservationHandler;
import io.micrometer.tracing.otel.bridge.OtelCurrentTraceContext;
import io.micrometer.tracing.otel.bridge.OtelPropagator;
import io.micrometer.tracing.otel.bridge.OtelTracer;
import io.nats.client.Connection;
import io.opentelemetry.api.trace.propagation.W3CTraceContextPropagator;
import io.opentelemetry.context.propagation.ContextPropagators;
import io.opentelemetry.sdk.testing.exporter.InMemorySpanExporter;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.data.SpanData;
import io.opentelemetry.sdk.trace.export.SimpleSpanProcessor;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Traces, as the OpenTelemetry SDK exports them. */
class TraceTest {
  private static final StreamOptions STREAM = StreamOptions.of("PARCELS");

  @Events("parcel")
  interface Parcels {
    void scanned(int number);

    void noted(String text);
  }

  /** One bus with its own connection, which notes what it hears and what goes wrong. */
  private final class Node {
    final TraceTest_ParcelsEmitter parcels;
    final List<String> heard = new CopyOnWriteArrayList<>();
    final List<Throwable> errors = new CopyOnWriteArrayList<>();
    final Connection connection = broker.connect();

    Node(Bus.Builder bus) throws IOException, InterruptedException {
      parcels = TraceTest_ParcelsEmitter.of(bus.build());
      parcels.on("**", event -> heard.add(event.toString()));
      parcels.bus().onError(failure -> errors.add(failure.cause()));
    }

    NatsBridge start(UnaryOperator<NatsBridge.Builder> settings) {
      NatsBridge bridge =
          settings.apply(NatsBridge.builder(connection).codec(JacksonCodec.create())).build();
      bridges.add(bridge);
      return bridge;
    }
  }

  @HttpResource
  interface Depot {
    @Get("/shelves/{shelf}")
    CompletableFuture<String> shelf(@Path String shelf, @Query String token);
  }

  private final InMemorySpanExporter spans = InMemorySpanExporter.create();
  private final ObservationRegistry registry = ObservationRegistry.create();

  private final List<NatsBridge> bridges = new ArrayList<>();
  private Broker broker;

  @BeforeEach
  void startBroker(@TempDir java.nio.file.Path folder) throws IOException {
    broker = new Broker(folder, "");
  }

  @AfterEach
  void stopAll() {
    try (Broker started = broker) {
      bridges.forEach(NatsBridge::close);
    }
  }

  @BeforeEach
  void trace() {
    var otel =
        SdkTracerProvider.builder()
            .addSpanProcessor(SimpleSpanProcessor.create(spans))
            .build()
            .get("test");
    OtelTracer tracer = new OtelTracer(otel, new OtelCurrentTraceContext(), event -> {});
    OtelPropagator propagator =
        new OtelPropagator(
            ContextPropagators.create(W3CTraceContextPropagator.getInstance()), otel);
    registry
        .observationConfig()
        .observationHandler(
            new ObservationHandler.FirstMatchingCompositeObservationHandler(
                new PropagatingSenderTracingObservationHandler<>(tracer, propagator),
                new PropagatingReceiverTracingObservationHandler<>(tracer, propagator),
                new DefaultTracingObservationHandler(tracer)));
  }

  private Bus.Builder traced() {
    return Bus.builder().asynchronous().trace(EventObservations.traces(registry));
  }

  private List<String> pathTo(String name) {
    Waiting.until(
        () -> spans.getFinishedSpanItems().stream().anyMatch(span -> span.getName().equals(name)));
    List<String> path = new ArrayList<>();
    SpanData span =
        spans.getFinishedSpanItems().stream()
            .filter(each -> each.getName().equals(name))
            .findFirst()
            .orElseThrow();
    while (true) {
      path.add(0, span.getName());
      if (!span.getParentSpanContext().isValid()) {
        return path;
      }
      String parent = span.getParentSpanId();
      Supplier<Optional<SpanData>> find =
          () ->
              spans.getFinishedSpanItems().stream()
                  .filter(each -> each.getSpanId().equals(parent))
                  .findFirst();
      Waiting.until(() -> find.get().isPresent());
      span = find.get().orElseThrow();
    }
  }

  @Test
  void oneTraceGoesThroughAQueueTheOutboxAndNatsIntoAnAsynchronousCall() throws Exception {
    List<String> sent = new CopyOnWriteArrayList<>();
    Resource depot =
        Resource.builder()
            .baseUrl("http://depot.test")
            // Fetched on another thread, where the rest of the pipeline then runs.
            .tokenSource(() -> Token.of("secret-1"))
            .transport(
                (request, exchange) -> {
                  sent.add(request.headers().firstValue("traceparent").orElseThrow());
                  throw new IOException("No way to " + request.url());
                })
            .use(CallObservations.of(registry))
            .build();
    Node receiver = new Node(traced().observer(EventObservations.listeners(registry)));
    receiver
        .parcels
        .on(ListenOptions.defaults().name("shelve").executor(ForkJoinPool.commonPool()))
        .scanned(number -> TraceTest_DepotClient.of(depot).shelf("secret-2", "secret-3"));
    receiver.start(
        settings -> settings.jetStream(STREAM.durable("depot")).receive(receiver.parcels, "**"));
    Node sender = new Node(traced());
    sender.start(settings -> settings.jetStream(STREAM).send(sender.parcels, "parcel.scanned"));
    Sql sql = new Sql(Database.H2.newUrl());

    try (depot;
        Outbox outbox =
            Outbox.builder(sql.source).codec(JacksonCodec.create()).share(sender.parcels).build()) {
      outbox.start();
      sender
          .parcels
          .on()
          .noted(
              text ->
                  sql.commit(
                      connection ->
                          outbox.within(connection, () -> sender.parcels.emit().scanned(1))));
      Observation.createNotStarted("request", registry)
          .observe(() -> sender.parcels.emit().noted("queued"));

      assertThat(pathTo("http get"))
          .containsExactly(
              "request",
              "parcel.scanned send",
              "parcel.scanned receive",
              "parcel.scanned send",
              "parcel.scanned receive",
              "shelve",
              "http get");
    }

    List<SpanData> all = spans.getFinishedSpanItems();
    assertThat(all).extracting(SpanData::getTraceId).containsOnly(sent.get(0).split("-", 0)[1]);
    assertThat(
            all.stream()
                .map(
                    span ->
                        span
                            + " "
                            + span.getEvents().stream()
                                .map(event -> event.getAttributes().toString())
                                .toList()))
        .anyMatch(span -> span.contains("ConnectionException"))
        .noneMatch(span -> span.contains("secret"));
  }

  @Test
  void messagesWithNoTraceOrABrokenOneAreRead() throws Exception {
    Node receiver = new Node(traced());
    receiver.start(settings -> settings.share(receiver.parcels));
    Node plain = new Node(Bus.builder());
    plain.start(settings -> settings.share(plain.parcels));

    plain.parcels.emit().scanned(1);
    receiver.parcels.emit().scanned(2);
    for (String trace : List.of("7", "\"nonsense\"", "{}")) {
      String message =
          "{\"specversion\":\"1.0\",\"type\":\"parcel.scanned\",\"traceparent\":"
              + trace
              + ",\"data\":{\"number\":3}}";
      plain.connection.publish("belfry.parcel.scanned", message.getBytes(UTF_8));
    }

    Waiting.until(() -> receiver.heard.size() == 5);
    Waiting.until(() -> plain.heard.contains("parcel.scanned[2]"));
    assertThat(receiver.errors).isEmpty();
  }

  @Test
  void bridgeCountsItsDeadLettersAndReceivesOnlyWhileItIsAskedTo() throws Exception {
    Node sender = new Node(Bus.builder());
    sender
        .start(settings -> settings.jetStream(STREAM).send(sender.parcels, "**"))
        .confirm(() -> List.of(0, 1).forEach(sender.parcels.emit()::scanned))
        .join();
    Node worker = new Node(Bus.builder());
    worker.parcels.on().scanned(number -> Objects.checkIndex(number, 0));
    NatsBridge bridge =
        worker.start(
            settings ->
                settings
                    .jetStream(STREAM.durable("late").replay().maxDeliveries(1))
                    .share(worker.parcels)
                    .receiveLater());
    MeterRegistry meters = new SimpleMeterRegistry();
    BridgeMetrics.of(bridge).bindTo(meters);
    assertThat(meters.get("belfry.nats.dead.letters").gauge().value()).isZero();
    assertThat(worker.heard).isEmpty();

    bridge.startReceiving();
    Waiting.until(() -> meters.get("belfry.nats.dead.letters").gauge().value() == 2);

    bridge.stopReceiving();
    bridge.confirm(() -> worker.parcels.emit().noted("still sent")).join();
    assertThat(
            worker
                .connection
                .jetStreamManagement()
                .getConsumerInfo("PARCELS", "late")
                .getNumPending())
        .isOne();
  }
}
