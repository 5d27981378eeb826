package dev.belfry.kafka;

import dev.belfry.codec.Codec;
import dev.belfry.messages.bridge.Receiver;
import dev.belfry.messages.bridge.Reception;
import dev.belfry.messages.bridge.SendBuffer;
import dev.belfry.messages.bridge.SharedEvent;
import dev.belfry.messages.bridge.Transmitter;
import dev.belfry.support.Require;
import dev.belfry.support.Wording;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AclOperation;
import org.jspecify.annotations.Nullable;

/** Makes a bridge's Kafka clients, once the broker has said that they can work, and ends them. */
final class Clients implements AutoCloseable {
  private static final Duration QUICKLY = Duration.ofSeconds(3);

  private final ClientSettings settings;
  private final Cluster cluster;
  private final @Nullable DeadLetters deadLetters;
  private volatile @Nullable RecordSender sender;
  private volatile @Nullable RecordReceiver receiver;

  Clients(
      String topic, @Nullable String deadLetterTopic, ClientSettings settings, boolean onlySends) {
    this.settings = settings;
    String group = settings.group;
    String letters =
        group == null || deadLetterTopic != null
            ? deadLetterTopic
            : checkTopic(DeadLetters.topicOf(topic, group));
    this.cluster = new Cluster(topic, onlySends ? settings.producer : settings.consumer);
    this.deadLetters =
        group == null || letters == null
            ? null
            : new DeadLetters(letters, group, cluster, settings);
  }

  static String checkTopic(String name) {
    Require.that(
        Require.text(name, "topic's name").matches("(?!\\.\\.?$)[\\w.-]{1,249}"),
        Wording.quote(name)
            + " is no name of a topic. Use up to 249 ASCII letters, digits, dots, hyphens and underscores.");
    return name;
  }

  Transmitter sender(SendBuffer buffer, SharedEvent anyEvent) {
    requireWritable(cluster.topic);
    RecordSender made = new RecordSender(settings.producer, cluster, buffer, anyEvent);
    sender = made;
    return made;
  }

  Receiver receiver(Reception reception, Codec codec, WorkerOptions options) {
    String group = Objects.requireNonNull(settings.group);
    List<TopicPartition> partitions = cluster.requireSoon(cluster.topic, Set.of(AclOperation.READ));
    nameTheWorker(group, reception);
    cluster.ensureDeadLetters(deadLetters().topic);
    requireWritable(deadLetters().topic);
    Map<TopicPartition, Long> starts =
        settings.replay ? Map.of() : cluster.startAtTheEnd(group, partitions);
    JobRunner runner =
        new JobRunner(reception, new Records(reception, group, codec), deadLetters(), options);
    RecordReceiver made =
        new RecordReceiver(settings.consumer, cluster, starts, reception, runner, options.window());
    receiver = made;
    return made;
  }

  /** Asks as the producer, which may log in as somebody else. */
  private void requireWritable(String topic) {
    try (Cluster asTheProducer = new Cluster(topic, settings.producer)) {
      asTheProducer.requireSoon(topic, Set.of(AclOperation.WRITE));
    }
  }

  /**
   * A worker's client id says which events it receives, so that a newcomer can tell if they differ.
   */
  private void nameTheWorker(String group, Reception reception) {
    String ofTheTopic = "belfry-" + cluster.topic + "_";
    String ofTheEvents =
        ofTheTopic
            + Integer.toHexString(
                reception.events.stream().map(event -> event.name).sorted().toList().hashCode())
            + "-";
    if (cluster.workersOf(group).stream()
        .anyMatch(id -> id.startsWith(ofTheTopic) && !id.startsWith(ofTheEvents))) {
      KafkaBridge.MEDIUM.warn(
          "Group "
              + group
              + " has workers that receive other events of topic "
              + cluster.topic
              + " than this one. Each passes over, for the whole group, what it does not receive. Unless this is an upgrade, give each a group of its own.");
    }
    settings.consumer.putIfAbsent("client.id", ofTheEvents + UUID.randomUUID());
  }

  DeadLetters deadLetters() {
    if (deadLetters == null) {
      throw new IllegalStateException("Only a bridge with a group has dead letters.");
    }
    return deadLetters;
  }

  long lag() {
    if (settings.group == null) {
      throw new IllegalStateException("Only a bridge with a group has a lag.");
    }
    return cluster.lag(settings.group);
  }

  Optional<String> trouble() {
    try {
      cluster.require(cluster.topic, Set.of(), QUICKLY);
    } catch (BridgeException e) {
      return Optional.ofNullable(e.getMessage());
    }
    return Optional.ofNullable(sender)
        .filter(RecordSender::isHeldUp)
        .map(stuck -> "Sending is held up.")
        .or(
            () ->
                Optional.ofNullable(receiver)
                    .flatMap(RecordReceiver::trouble)
                    .map(why -> "Receiving is held up: " + why));
  }

  /** Ends what has been made for a bridge that could not be built. That has ended its receiver. */
  void abandon() {
    Optional.ofNullable(sender).ifPresent(made -> made.close(System.nanoTime()));
    close();
  }

  @Override
  public void close() {
    boolean interrupted = Thread.interrupted();
    try (cluster) {
      if (deadLetters != null) {
        deadLetters.close();
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
