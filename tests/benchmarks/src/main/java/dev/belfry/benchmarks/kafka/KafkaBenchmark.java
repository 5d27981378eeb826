package dev.belfry.benchmarks.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.annotations.Events;
import dev.belfry.annotations.Key;
import dev.belfry.benchmarks.Standard;
import dev.belfry.benchmarks.Turns;
import dev.belfry.fixtures.KafkaCluster;
import dev.belfry.jackson.JacksonCodec;
import dev.belfry.kafka.KafkaBridge;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.ObjIntConsumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.springframework.kafka.core.DefaultKafkaConsumerFactory;
import org.springframework.kafka.listener.ConcurrentMessageListenerContainer;
import org.springframework.kafka.listener.ContainerProperties;
import org.springframework.kafka.listener.MessageListener;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.ObjectWriter;
import tools.jackson.databind.json.JsonMapper;

/**
 * From an emit to a listener, over four partitions and with 1,000 keys. The peers take turns. With
 * a listener that does nothing the peer is code written by hand, and with one that waits it is
 * Spring Kafka's container, with a consumer for each partition.
 */
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 1, time = 30)
@Measurement(iterations = 4, time = 8)
@Fork(
    value = 1,
    jvmArgs = {"-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch"})
public class KafkaBenchmark extends Standard {
  private static final int PARTITIONS = 4;
  private static final int KEYS = 1000;

  /** The schema. */
  @Events(value = "account", version = "1.0.0")
  public interface Accounts {
    void paid(@Key String account, int number);
  }

  /** The arguments, for the peers. */
  public record Data(String account, int number) {}

  /** The message, for the peers. */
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
    private int batch = 1;

    @Setup(Level.Iteration)
    public void reset() {
      turns.reset();
    }

    public double belfry() {
      return turns.micros("belfry") / batch;
    }

    public double peer() {
      return turns.micros("peer") / batch;
    }
  }

  /** How many milliseconds the listener waits. */
  @Param({"0", "5"})
  int waits;

  private final ObjectReader reader = JsonMapper.shared().readerFor(Envelope.class);
  private final Deque<AutoCloseable> open = new ArrayDeque<>();
  private final Map<String, Side> sides = new LinkedHashMap<>();

  /** One way from sender to listener, which checks the order of each key. */
  private final class Side {
    final Map<String, Integer> last = new ConcurrentHashMap<>();
    final AtomicInteger left = new AtomicInteger();
    final Semaphore through = new Semaphore(0);
    volatile boolean disordered;
    ObjIntConsumer<String> sender = (account, number) -> {};
    int sent;

    void hear(String account, int number) {
      if (waits > 0) {
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(waits));
      }
      Integer before = last.put(account, number);
      if (number != (before == null ? number % KEYS : before + KEYS)) {
        disordered = true;
      }
      if (left.decrementAndGet() == 0) {
        through.release();
      }
    }

    void hear(ConsumerRecord<String, byte[]> record) {
      Envelope envelope = reader.readValue(record.value());
      hear(envelope.data.account, envelope.data.number);
    }

    int pass(int batch) throws InterruptedException {
      left.set(batch);
      for (int end = sent + batch; sent < end; sent++) {
        sender.accept("account " + sent % KEYS, sent);
      }
      if (!through.tryAcquire(60, TimeUnit.SECONDS) || disordered) {
        throw new IllegalStateException("A batch was not delivered, or not in order.");
      }
      return batch;
    }
  }

  @Setup
  public void start() throws IOException {
    KafkaCluster kafka = new KafkaCluster(1, "", List.of("-Xms1g", "-Xmx1g"));
    open.push(kafka);
    Map<String, Object> settings = Map.of("bootstrap.servers", kafka.servers());
    sides.put("belfry", bridged(settings, kafka.newTopic(PARTITIONS, Map.of())));
    sides.put("peer", peer(settings, kafka.newTopic(PARTITIONS, Map.of())));
  }

  private Side bridged(Map<String, Object> settings, String topic) {
    Side side = new Side();
    KafkaBenchmark_AccountsEmitter here = KafkaBenchmark_AccountsEmitter.create();
    KafkaBenchmark_AccountsEmitter there = KafkaBenchmark_AccountsEmitter.create();
    there.on().paid(side::hear);
    open.push(
        KafkaBridge.builder(settings)
            .codec(JacksonCodec.create())
            .topic(topic)
            .group("belfry")
            .receive(there, "**")
            .build());
    open.push(
        KafkaBridge.builder(settings)
            .codec(JacksonCodec.create())
            .topic(topic)
            .send(here, "**")
            .build());
    side.sender = here.emit()::paid;
    return side;
  }

  private Side peer(Map<String, Object> settings, String topic) {
    Side side = new Side();
    Map<String, Object> ofGroup = new HashMap<>(settings);
    ofGroup.putAll(
        Map.of("group.id", "peer", "auto.offset.reset", "earliest", "enable.auto.commit", false));
    open.push(waits == 0 ? byHand(ofGroup, topic, side) : onSpring(ofGroup, topic, side));
    // Its defaults are the bridge's too: every replica acknowledges, and it is idempotent.
    Producer<String, byte[]> producer =
        new KafkaProducer<>(settings, new StringSerializer(), new ByteArraySerializer());
    open.push(producer);
    ObjectWriter writer = JsonMapper.shared().writerFor(Envelope.class);
    List<Header> headers =
        List.of(new RecordHeader("content-type", "application/cloudevents+json".getBytes(UTF_8)));
    String source = "urn:uuid:" + UUID.randomUUID();
    String ids = UUID.randomUUID() + "-";
    side.sender =
        (account, number) -> {
          Envelope envelope =
              new Envelope(
                  "1.0",
                  source,
                  "account.paid",
                  "1.0.0",
                  "application/json",
                  ids + number,
                  Instant.now().toString(),
                  new Data(account, number));
          var unused =
              producer.send(
                  new ProducerRecord<>(
                      topic, null, account, writer.writeValueAsBytes(envelope), headers));
        };
    return side;
  }

  private static AutoCloseable byHand(Map<String, Object> settings, String topic, Side side) {
    AtomicBoolean closed = new AtomicBoolean();
    Thread thread =
        new Thread(
            () -> {
              try (var consumer =
                  new KafkaConsumer<>(
                      settings, new StringDeserializer(), new ByteArrayDeserializer())) {
                consumer.subscribe(List.of(topic));
                long committedAt = System.nanoTime();
                while (!closed.get()) {
                  consumer.poll(Duration.ofMillis(50)).forEach(side::hear);
                  if (System.nanoTime() - committedAt
                      > 100_000_000) { // As often as the bridge does.
                    committedAt = System.nanoTime();
                    consumer.commitAsync();
                  }
                }
              }
            });
    thread.start();
    return () -> {
      closed.set(true);
      thread.join();
    };
  }

  private static AutoCloseable onSpring(Map<String, Object> settings, String topic, Side side) {
    ContainerProperties properties = new ContainerProperties(topic);
    properties.setMessageListener((MessageListener<String, byte[]>) side::hear);
    var container =
        new ConcurrentMessageListenerContainer<>(
            new DefaultKafkaConsumerFactory<>(
                settings, new StringDeserializer(), new ByteArrayDeserializer()),
            properties);
    container.setConcurrency(PARTITIONS);
    container.start();
    return container::stop;
  }

  @TearDown
  public void stop() throws Exception {
    for (AutoCloseable each : open) {
      each.close();
    }
  }

  @Benchmark
  public void round(Micros micros) throws Exception {
    micros.batch = waits == 0 ? 50_000 : 2000;
    for (Map.Entry<String, Side> side : sides.entrySet()) {
      micros.turns.take(side.getKey(), () -> side.getValue().pass(micros.batch));
    }
  }
}
