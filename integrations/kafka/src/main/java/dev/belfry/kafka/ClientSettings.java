package dev.belfry.kafka;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.apache.kafka.clients.consumer.CooperativeStickyAssignor;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/** The user's settings of Kafka's clients, checked, and with those that the guarantees need. */
final class ClientSettings {
  private static final String BYTES = "the bridge makes and reads the bytes itself, with its codec";

  final Map<String, Object> producer = new HashMap<>();
  final Map<String, Object> consumer = new HashMap<>();

  /** Null if neither the builder nor the settings name one. */
  final @Nullable String group;

  final boolean replay;

  ClientSettings(
      Map<String, ?> ofProducer,
      Map<String, ?> ofConsumer,
      @Nullable String group,
      boolean replay) {
    producer.putAll(ofProducer);
    consumer.putAll(ofConsumer);
    this.group = group != null ? group : Objects.toString(consumer.get("group.id"), null);
    this.replay = replay || "earliest".equalsIgnoreCase(text(consumer.get("auto.offset.reset")));
    settleProducer();
    settleConsumer();
  }

  private void settleProducer() {
    fix(producer, "acks", "all|-1", "all", "an event that only a leader has could be lost");
    fix(
        producer,
        "enable.idempotence",
        "true",
        true,
        "a retry could repeat an event, or overtake another");
    allow(producer, "retries", "0*[1-9]\\d*", "a passing failure would lose an event");
    allow(
        producer,
        "max.in.flight.requests.per.connection",
        "[1-5]",
        "a retry could overtake another event");
    allow(
        producer,
        "transactional.id",
        "",
        "the bridge makes no transactions. Put an outbox before it");
    allow(
        producer,
        "partitioner.ignore.keys",
        "false",
        "a key's events would be spread, and lose their order");
    allow(
        producer,
        "partitioner.class",
        "(?!.*RoundRobinPartitioner).*",
        "a key's events would be spread, and lose their order");
    for (String name : List.of("key.serializer", "value.serializer")) {
      fix(producer, name, ".*\\.ByteArraySerializer", ByteArraySerializer.class, BYTES);
    }
    producer.putIfAbsent("delivery.timeout.ms", Integer.MAX_VALUE);
    // Only the bridge's own thread waits. It tries again for ever, and has reports to make between.
    producer.put("max.block.ms", 1000);
  }

  private void settleConsumer() {
    fix(
        consumer,
        "enable.auto.commit",
        "false",
        false,
        "it commits records that have not been heard");
    fix(
        consumer,
        "isolation.level",
        "read_committed",
        "read_committed",
        "records that are rolled back would be heard");
    fix(
        consumer,
        "allow.auto.create.topics",
        "false",
        false,
        "a topic that has gone would be replaced in silence");
    fix(
        consumer,
        "auto.offset.reset",
        replay ? "earliest" : "latest",
        "none",
        "a new group starts at the end or, with replay(), at the beginning, and an old one never skips");
    if (group != null) {
      fix(consumer, "group.id", Pattern.quote(group), group, "the bridge's group is " + group);
    }
    for (String name : List.of("key.deserializer", "value.deserializer")) {
      fix(consumer, name, ".*\\.ByteArrayDeserializer", ByteArrayDeserializer.class, BYTES);
    }
    if (!"consumer".equalsIgnoreCase(text(consumer.get("group.protocol")))) {
      // So that a rebalance stops only the partitions that move.
      consumer.putIfAbsent(
          "partition.assignment.strategy", CooperativeStickyAssignor.class.getName());
    }
  }

  private static void fix(
      Map<String, Object> settings, String name, String allowed, Object value, String harm) {
    allow(settings, name, allowed, harm);
    settings.put(name, value);
  }

  private static void allow(
      Map<String, Object> settings, String name, String allowed, String harm) {
    Object given = settings.get(name);
    if (given != null && !text(given).matches("(?i)" + allowed)) {
      throw new IllegalArgumentException(
          "The setting " + name + "=" + text(given) + " is refused, because " + harm + ".");
    }
  }

  private static String text(@Nullable Object value) {
    return value instanceof Class<?> type ? type.getName() : String.valueOf(value).strip();
  }

  /** Returns a setting that is a number, or refuses it. */
  static long number(Map<String, Object> settings, String name, long otherwise) {
    Object given = settings.get(name);
    allow(settings, name, "\\d{1,10}", "it is no whole number");
    return given == null ? otherwise : Long.parseLong(text(given));
  }

  /** Returns some settings, but for those of one client's own identity, and with others. */
  static Map<String, Object> forAHelper(Map<String, Object> settings, Map<String, Object> others) {
    Map<String, Object> all = new HashMap<>(settings);
    all.keySet().removeAll(Set.of("group.id", "group.instance.id", "interceptor.classes"));
    all.computeIfPresent("client.id", (name, id) -> id + "-" + UUID.randomUUID());
    all.putAll(others);
    return all;
  }

  /** Makes a client, and turns its complaint about a setting into a refusal. */
  static <T> T client(Supplier<T> make) {
    try {
      return make.get();
    } catch (KafkaException e) {
      throw new IllegalArgumentException(
          "Kafka's client refuses the settings: " + Cluster.reason(e), e);
    }
  }
}
