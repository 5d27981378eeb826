package dev.belfry.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.messages.bridge.OwnGroups;
import dev.belfry.support.Require;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * The dead letters of one group, in a topic of their own. A letter has its record's value and
 * headers, and the headers named here. Its key says where the record was, so storing it twice does
 * no harm, and a tombstone of that key removes it.
 */
final class DeadLetters implements AutoCloseable {
  private static final String PREFIX = "Belfry-Dead-";
  private static final String FORMAT = PREFIX + "Format";
  private static final String GROUP = PREFIX + "Group";
  private static final String TOPIC = PREFIX + "Topic";
  private static final String PARTITION = PREFIX + "Partition";
  private static final String OFFSET = PREFIX + "Offset";
  private static final String KEY = PREFIX + "Key";
  private static final String CAUSE = PREFIX + "Cause";
  private static final int LONGEST_CAUSE = 4000;
  private static final int LARGEST_LETTER = 64 << 20;

  /** Well within the time for which a topic keeps its tombstones. */
  private static final long RECOUNT_NANOS = TimeUnit.MINUTES.toNanos(10);

  final String topic;
  private final String group;
  private final Cluster cluster;
  private final ClientSettings settings;

  // Guarded by this. The producer is made when it is first needed.
  private @Nullable Producer<byte[], byte[]> producer;
  private boolean closed;

  /** Guards the two below, which let a count go on from the last. */
  private final Set<String> counted = new HashSet<>();

  private final Map<TopicPartition, Long> countedUpTo = new HashMap<>();
  private long countedAt = System.nanoTime();

  DeadLetters(String topic, String group, Cluster cluster, ClientSettings settings) {
    this.topic = topic;
    this.group = group;
    this.cluster = cluster;
    this.settings = settings;
  }

  /** Returns the name of a group's topic, in which what Kafka does not allow is a hyphen. */
  static String topicOf(String source, String group) {
    return source + "." + group.replaceAll("[^\\w.-]", "-") + ".dead";
  }

  private synchronized Producer<byte[], byte[]> producer() {
    checkOpen();
    if (producer == null) {
      int millis = (int) cluster.patience.toMillis();
      // Compressed, since a record may have fitted its own topic only in that way.
      Map<String, Object> own =
          Map.of(
              "compression.type", "gzip",
              "max.request.size", LARGEST_LETTER,
              "buffer.memory", LARGEST_LETTER,
              "linger.ms", 0,
              "max.block.ms", millis,
              "request.timeout.ms", millis,
              "delivery.timeout.ms", millis);
      producer = new KafkaProducer<>(ClientSettings.forAHelper(settings.producer, own));
    }
    return producer;
  }

  private synchronized void checkOpen() {
    if (closed) {
      throw new IllegalStateException("The bridge is closed.");
    }
  }

  private void store(ProducerRecord<byte[], byte[]> record, String problem) {
    try {
      Cluster.await(producer().send(record), cluster.patience, record.topic(), problem);
    } catch (KafkaException e) {
      throw new BridgeException(record.topic(), problem + ": " + Cluster.reason(e), e);
    }
  }

  void add(Job job, String cause) {
    cluster.ensureDeadLetters(
        topic); // A broker that makes topics by itself would let letters expire.
    ConsumerRecord<byte[], byte[]> record = job.record;
    ProducerRecord<byte[], byte[]> letter =
        new ProducerRecord<>(
            topic,
            (group + " " + job.place()).getBytes(UTF_8),
            record.value() == null ? new byte[0] : record.value());
    Headers headers = letter.headers();
    record.headers().forEach(headers::add);
    Map.of(
            FORMAT, 1,
            GROUP, group,
            TOPIC, record.topic(),
            PARTITION, record.partition(),
            OFFSET, record.offset(),
            CAUSE, cause.substring(0, Math.min(cause.length(), LONGEST_CAUSE)))
        .forEach((name, value) -> headers.add(name, value.toString().getBytes(UTF_8)));
    headers.add(KEY, record.key());
    store(letter, "a dead letter cannot be stored");
  }

  /**
   * Reads a record, unless it is a tombstone or somebody else's, as it may be in a shared topic.
   */
  private Optional<DeadLetter> read(ConsumerRecord<byte[], byte[]> stored) {
    Header[] headers = stored.headers().toArray();
    if (stored.value() == null
        || !group.equals(Records.header(headers, GROUP))
        || !cluster.topic.equals(Records.header(headers, TOPIC))) {
      return Optional.empty();
    }
    ProducerRecord<byte[], byte[]> original =
        new ProducerRecord<>(
            cluster.topic,
            Integer.valueOf(Records.header(headers, PARTITION)),
            stored.headers().lastHeader(KEY).value(),
            stored.value(),
            Stream.of(headers).filter(header -> !header.key().startsWith(PREFIX)).toList());
    return Optional.of(
        new DeadLetter(
            stored,
            original,
            Long.parseLong(Records.header(headers, OFFSET)),
            String.valueOf(Records.header(headers, CAUSE))));
  }

  /** Reads the topic from some offsets on, and moves those to its end. */
  private void scan(Map<TopicPartition, Long> from, BiConsumer<String, Optional<DeadLetter>> each) {
    checkOpen();
    List<TopicPartition> partitions = cluster.require(topic, Set.of(), cluster.patience);
    Map<TopicPartition, Long> ends = cluster.ends(partitions);
    ends.entrySet().removeIf(end -> end.getValue() <= from.getOrDefault(end.getKey(), 0L));
    if (ends.isEmpty()) {
      return;
    }
    Map<String, Object> own = Map.of("auto.offset.reset", "earliest", "fetch.max.wait.ms", 10);
    try (KafkaConsumer<byte[], byte[]> consumer =
        new KafkaConsumer<>(ClientSettings.forAHelper(settings.consumer, own))) {
      consumer.assign(ends.keySet());
      ends.keySet().forEach(id -> consumer.seek(id, from.getOrDefault(id, 0L)));
      long movedAt = System.nanoTime();
      while (ends.entrySet().stream()
          .anyMatch(end -> consumer.position(end.getKey(), cluster.patience) < end.getValue())) {
        for (ConsumerRecord<byte[], byte[]> stored : consumer.poll(Duration.ofMillis(100))) {
          movedAt = System.nanoTime();
          if (stored.key() != null) {
            each.accept(new String(stored.key(), UTF_8), read(stored));
          }
        }
        if (System.nanoTime() - movedAt > cluster.patience.toNanos()) {
          throw new KafkaException(
              "no broker has answered in " + cluster.patience.toMillis() + " ms");
        }
      }
      from.putAll(ends);
    } catch (KafkaException e) {
      throw new BridgeException(topic, "the dead letters cannot be read: " + Cluster.reason(e), e);
    }
  }

  Stream<DeadLetter> list() {
    Map<String, DeadLetter> letters = new LinkedHashMap<>();
    scan(
        new HashMap<>(),
        (id, letter) -> letters.compute(id, (same, before) -> letter.orElse(null)));
    return letters.values().stream().sorted(Comparator.comparing(DeadLetter::time));
  }

  long count() {
    synchronized (counted) {
      if (System.nanoTime() - countedAt > RECOUNT_NANOS) {
        countedAt = System.nanoTime();
        counted.clear();
        countedUpTo.clear();
      }
      scan(
          countedUpTo,
          (id, letter) ->
              letter.ifPresentOrElse(kept -> counted.add(id), () -> counted.remove(id)));
      return counted.size();
    }
  }

  void resend(DeadLetter letter) {
    checkOwn(letter);
    ProducerRecord<byte[], byte[]> first = letter.original;
    byte[] key =
        cluster.isCompacted()
            ? Records.apart(new String(letter.id, UTF_8)).getBytes(UTF_8)
            : first.key();
    ProducerRecord<byte[], byte[]> again =
        new ProducerRecord<>(
            first.topic(),
            first.partition(),
            key,
            first.value(),
            List.of(first.headers().toArray()));
    List.of(OwnGroups.FOR, OwnGroups.FAILURES, OwnGroups.HEARD_BY).forEach(again.headers()::remove);
    again.headers().add(OwnGroups.FOR, group.getBytes(UTF_8));
    store(again, "a dead letter was not sent again");
    store(
        new ProducerRecord<>(topic, letter.id, null),
        "a dead letter was sent again, but not removed");
  }

  void discard(DeadLetter letter) {
    checkOwn(letter);
    store(new ProducerRecord<>(topic, letter.id, null), "a dead letter was not removed");
  }

  private void checkOwn(DeadLetter letter) {
    checkOpen();
    Require.that(
        letter.home.equals(topic)
            && new String(letter.id, UTF_8).startsWith(group + " " + cluster.topic + "-"),
        "The dead letter is of another group or topic.");
  }

  @Override
  public synchronized void close() {
    closed = true;
    if (producer != null) {
      producer.close(Duration.ZERO);
    }
  }
}
