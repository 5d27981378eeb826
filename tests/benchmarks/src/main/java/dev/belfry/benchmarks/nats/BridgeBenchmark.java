package dev.belfry.benchmarks.nats;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.belfry.annotations.Events;
import dev.belfry.benchmarks.LocalServer;
import dev.belfry.benchmarks.Standard;
import dev.belfry.benchmarks.Turns;
import dev.belfry.jackson.JacksonCodec;
import dev.belfry.nats.NatsBridge;
import io.nats.client.Connection;
import io.nats.client.Nats;
import io.nats.client.impl.Headers;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.ObjectWriter;
import tools.jackson.databind.json.JsonMapper;

/**
 * From an emit on one connection to a typed listener on another, over core NATS. The two take
 * turns.
 */
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 1, time = 20)
@Measurement(iterations = 4, time = 5)
@Fork(
    value = 1,
    jvmArgs = {"-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch"})
public class BridgeBenchmark extends Standard {
  private static final int BATCH = 10_000;

  /** The schema. */
  @Events(value = "order", version = "1.0.0")
  public interface Orders {
    void placed(Order order, int count);
  }

  /** An argument. */
  public record Order(String id, String customer, long cents) {}

  /** The arguments, for the hand-written code. */
  public record Data(Order order, int count) {}

  /** The message, for the hand-written code. */
  public record Envelope(
      String specversion,
      String source,
      String type,
      String schemaversion,
      String datacontenttype,
      String id,
      String time,
      Data data) {}

  /** The microseconds that one event took, on average. */
  @AuxCounters(AuxCounters.Type.EVENTS)
  @State(org.openjdk.jmh.annotations.Scope.Thread)
  public static class Micros {
    private final Turns turns = new Turns();

    @Setup(Level.Iteration)
    public void reset() {
      turns.reset();
    }

    public double belfry() {
      return turns.micros("belfry") / BATCH;
    }

    public double byHand() {
      return turns.micros("byHand") / BATCH;
    }
  }

  private final Order order = new Order("A-1", "Ann", 4200);
  private final Semaphore batches = new Semaphore(0);
  private final Deque<AutoCloseable> open = new ArrayDeque<>();
  private final Map<String, Runnable> senders = new HashMap<>();
  private int heard;

  @Setup
  public void start() throws Exception {
    LocalServer server =
        new LocalServer(
            port ->
                List.of(
                    LocalServer.program("nats-server"),
                    "-a",
                    "127.0.0.1",
                    "-p",
                    Integer.toString(port)));
    open.push(server);
    Connection out = Nats.connect("nats://127.0.0.1:" + server.port());
    Connection in = Nats.connect("nats://127.0.0.1:" + server.port());
    open.push(out);
    open.push(in);
    senders.put("belfry", bridged(out, in));
    senders.put("byHand", byHand(out, in));
  }

  private Runnable bridged(Connection out, Connection in) {
    BridgeBenchmark_OrdersEmitter here = BridgeBenchmark_OrdersEmitter.create();
    BridgeBenchmark_OrdersEmitter there = BridgeBenchmark_OrdersEmitter.create();
    there.on().placed(this::hear);
    open.push(NatsBridge.builder(in).codec(JacksonCodec.create()).receive(there, "**").build());
    open.push(NatsBridge.builder(out).codec(JacksonCodec.create()).send(here, "**").build());
    return () -> here.emit().placed(order, 1);
  }

  private Runnable byHand(Connection out, Connection in) throws Exception {
    ObjectWriter writer = JsonMapper.shared().writerFor(Envelope.class);
    ObjectReader reader = JsonMapper.shared().readerFor(Envelope.class);
    Headers headers =
        new Headers(new Headers().add("Content-Type", "application/cloudevents+json"), true);
    String source = "urn:uuid:" + UUID.randomUUID();
    String ids = UUID.randomUUID() + "-";
    AtomicLong next = new AtomicLong();
    in.createDispatcher(
            message -> {
              Envelope envelope = reader.readValue(message.getData());
              hear(envelope.data.order, envelope.data.count);
            })
        .subscribe("byhand.order.placed");
    in.flush(Duration.ofSeconds(5));
    return () ->
        out.publish(
            "byhand.order.placed",
            headers,
            writer.writeValueAsBytes(
                new Envelope(
                    "1.0",
                    source,
                    "order.placed",
                    "1.0.0",
                    "application/json",
                    ids + next.incrementAndGet(),
                    Instant.now().toString(),
                    new Data(order, 1))));
  }

  private void hear(Order received, int count) {
    heard += received.equals(order) ? count : 0;
    if (heard == BATCH) {
      heard = 0;
      batches.release();
    }
  }

  @TearDown
  public void stop() throws Exception {
    for (AutoCloseable each : open) {
      each.close();
    }
  }

  @Benchmark
  public void round(Micros micros) throws Exception {
    for (Map.Entry<String, Runnable> sender : senders.entrySet()) {
      micros.turns.take(
          sender.getKey(),
          () -> {
            IntStream.range(0, BATCH).forEach(n -> sender.getValue().run());
            if (!batches.tryAcquire(30, SECONDS)) {
              throw new IllegalStateException("A batch was not delivered.");
            }
            return BATCH;
          });
    }
  }
}
