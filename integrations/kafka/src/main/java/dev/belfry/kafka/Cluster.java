package dev.belfry.kafka;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConsumerGroupDescription;
import org.apache.kafka.clients.admin.DescribeConsumerGroupsOptions;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.MemberDescription;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownMemberIdException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/** Asks the brokers about one topic, and about a group's place in it. Each method blocks. */
final class Cluster implements AutoCloseable {
  private static final long USUAL_RECORD_BYTES = 1 << 20;

  /** What a dead letter may have beside the record's own bytes. */
  static final int HEADROOM = 1 << 16;

  /** How long the news of a topic may take to reach every broker. */
  private static final long NEWS_NANOS = TimeUnit.SECONDS.toNanos(2);

  final String topic;

  /** How long a request may take, with its retries. */
  final Duration patience;

  private final Admin admin;

  Cluster(String topic, Map<String, Object> settings) {
    this.topic = topic;
    this.patience =
        Duration.ofMillis(ClientSettings.number(settings, "default.api.timeout.ms", 15_000));
    long ofARequest =
        Math.min(
            patience.toMillis(), ClientSettings.number(settings, "request.timeout.ms", 30_000));
    Map<String, Object> own = Map.of("request.timeout.ms", (int) ofARequest);
    this.admin =
        ClientSettings.client(() -> Admin.create(ClientSettings.forAHelper(settings, own)));
  }

  /** Returns what the innermost cause says. */
  static String reason(Throwable failure) {
    Throwable last =
        Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
            .limit(20)
            .reduce(failure, (outer, inner) -> inner);
    return Objects.requireNonNullElse(last.getMessage(), last.toString());
  }

  /** Waits for an answer, or throws that something cannot be done. The cause is Kafka's own. */
  static <T> T await(Future<T> answer, Duration limit, String topic, String problem) {
    try {
      return answer.get(limit.toNanos(), TimeUnit.NANOSECONDS);
    } catch (ExecutionException e) {
      throw new BridgeException(
          topic, problem + ": " + explain(e.getCause() != null ? e.getCause() : e), e.getCause());
    } catch (TimeoutException e) {
      throw new BridgeException(
          topic, problem + ": no broker has answered in " + limit.toMillis() + " ms", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new BridgeException(topic, problem + ": the thread was interrupted", e);
    }
  }

  private static String explain(Throwable failure) {
    if (failure instanceof UnknownTopicOrPartitionException) {
      return "there is no such topic. Create it first";
    }
    return (failure instanceof AuthorizationException ? "the broker's permissions deny it. " : "")
        + reason(failure);
  }

  private <T> T await(Future<T> answer, String problem) {
    return await(answer, patience, topic, problem);
  }

  /** Throws unless a topic is there, and these clients may do all this to it. */
  List<TopicPartition> require(String name, Set<AclOperation> needed, Duration limit) {
    DescribeTopicsOptions options =
        new DescribeTopicsOptions()
            .includeAuthorizedOperations(true)
            .timeoutMs((int) limit.toMillis() + 1000);
    TopicDescription found =
        Objects.requireNonNull(
            await(
                    admin.describeTopics(List.of(name), options).allTopicNames(),
                    limit,
                    name,
                    "the bridge cannot work")
                .get(name));
    Set<AclOperation> denied = new TreeSet<>(needed);
    denied.removeAll(Objects.requireNonNullElse(found.authorizedOperations(), needed));
    if (!denied.isEmpty()) {
      throw new BridgeException(
          name, "the bridge cannot work: the broker's permissions deny " + denied, null);
    }
    return found.partitions().stream()
        .map(each -> new TopicPartition(name, each.partition()))
        .toList();
  }

  /** Like {@link #require}, for a topic that may be so new that not every broker knows it. */
  List<TopicPartition> requireSoon(String name, Set<AclOperation> needed) {
    for (long deadline = System.nanoTime() + NEWS_NANOS; System.nanoTime() - deadline < 0; ) {
      Optional<List<TopicPartition>> found =
          tolerate(UnknownTopicOrPartitionException.class, () -> require(name, needed, patience));
      if (found.isPresent()) {
        return found.get();
      }
      LockSupport.parkNanos(NEWS_NANOS / 40);
    }
    return require(name, needed, patience);
  }

  /**
   * Makes the topic of dead letters if it is missing. Compaction keeps each until it is removed.
   */
  void ensureDeadLetters(String name) {
    try {
      require(name, Set.of(AclOperation.READ), patience);
    } catch (BridgeException e) {
      if (!(e.getCause() instanceof UnknownTopicOrPartitionException)) {
        throw e;
      }
      NewTopic letters =
          new NewTopic(name, Optional.of(1), Optional.empty())
              .configs(
                  Map.of(
                      "cleanup.policy",
                      "compact",
                      "max.message.bytes",
                      String.valueOf(
                          setting("max.message.bytes")
                                  .map(Long::parseLong)
                                  .orElse(USUAL_RECORD_BYTES)
                              + HEADROOM)));
      tolerate(
          TopicExistsException.class,
          () ->
              await(
                  admin.createTopics(List.of(letters)).all(),
                  patience,
                  name,
                  "the topic for dead letters is missing, and cannot be made"));
      requireSoon(name, Set.of(AclOperation.READ));
    }
  }

  /**
   * Tells whether a record replaces the earlier ones of its key, as far as these clients may know.
   */
  boolean isCompacted() {
    return setting("cleanup.policy").filter(policy -> policy.contains("compact")).isPresent();
  }

  private Optional<String> setting(String name) {
    ConfigResource settings = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    return tolerate(
            AuthorizationException.class,
            () ->
                await(admin.describeConfigs(List.of(settings)).all(), "its settings cannot be read")
                    .get(settings))
        .map(config -> config.get(name))
        .map(entry -> entry.value());
  }

  /** This one does not block. */
  CompletableFuture<Uuid> topicId() {
    return admin
        .describeTopics(List.of(topic))
        .allTopicNames()
        .toCompletionStage()
        .thenApply(found -> Objects.requireNonNull(found.get(topic)).topicId())
        .toCompletableFuture();
  }

  private static <T> Optional<T> tolerate(
      Class<? extends Throwable> cause, Supplier<@Nullable T> request) {
    try {
      return Optional.ofNullable(request.get());
    } catch (BridgeException e) {
      if (!cause.isInstance(e.getCause())) {
        throw e;
      }
      return Optional.empty();
    }
  }

  /**
   * Gives a group that is new to the topic a place at its end, before it has any worker.
   *
   * @return the places that could not be committed, because the group is at work on another topic
   */
  Map<TopicPartition, Long> startAtTheEnd(String group, List<TopicPartition> partitions) {
    // Read first, so that of two workers that start at once neither passes what follows the other's
    // start.
    Map<TopicPartition, Long> ends = ends(partitions);
    if (!committed(group, partitions).isEmpty()) {
      return Map.of();
    }
    Map<TopicPartition, OffsetAndMetadata> starts = new HashMap<>();
    ends.forEach((partition, end) -> starts.put(partition, new OffsetAndMetadata(end)));
    return tolerate(
            UnknownMemberIdException.class,
            () -> {
              await(
                  admin.alterConsumerGroupOffsets(group, starts).all(),
                  "group " + group + " cannot start");
              return Map.<TopicPartition, Long>of();
            })
        .orElse(ends);
  }

  private Map<TopicPartition, Long> committed(String group, List<TopicPartition> partitions) {
    Map<TopicPartition, Long> offsets = new HashMap<>();
    await(
            admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata(),
            "the offsets of group " + group + " cannot be read")
        .forEach(
            (partition, offset) -> {
              if (offset != null) {
                offsets.put(partition, offset.offset());
              }
            });
    offsets.keySet().retainAll(Set.copyOf(partitions));
    return offsets;
  }

  Map<TopicPartition, Long> ends(List<TopicPartition> partitions) {
    return offsets(partitions, OffsetSpec.latest());
  }

  private Map<TopicPartition, Long> offsets(List<TopicPartition> partitions, OffsetSpec which) {
    Map<TopicPartition, OffsetSpec> asked = new HashMap<>();
    partitions.forEach(partition -> asked.put(partition, which));
    Map<TopicPartition, Long> offsets = new HashMap<>();
    await(
            admin.listOffsets(asked, new ListOffsetsOptions(IsolationLevel.READ_COMMITTED)).all(),
            "its offsets cannot be read")
        .forEach((partition, found) -> offsets.put(partition, found.offset()));
    return offsets;
  }

  /** Throws unless these clients may join a group, and returns the client ids of its workers. */
  List<String> workersOf(String group) {
    String problem = "group " + group + " cannot be joined";
    DescribeConsumerGroupsOptions options =
        new DescribeConsumerGroupsOptions().includeAuthorizedOperations(true);
    Optional<ConsumerGroupDescription> found =
        tolerate(
            GroupIdNotFoundException.class,
            () ->
                await(admin.describeConsumerGroups(List.of(group), options).all(), problem)
                    .get(group));
    if (found
        .map(ConsumerGroupDescription::authorizedOperations)
        .filter(allowed -> !allowed.contains(AclOperation.READ))
        .isPresent()) {
      throw new BridgeException(topic, problem + ": the broker's permissions deny it", null);
    }
    return found.stream()
        .flatMap(known -> known.members().stream())
        .map(MemberDescription::clientId)
        .toList();
  }

  /** Counts the offsets from a group's place to the end. */
  long lag(String group) {
    List<TopicPartition> partitions = require(topic, Set.of(), patience);
    Map<TopicPartition, Long> from = offsets(partitions, OffsetSpec.earliest());
    committed(group, partitions)
        .forEach((partition, offset) -> from.merge(partition, offset, Math::max));
    return ends(partitions).entrySet().stream()
        .mapToLong(end -> Math.max(0, end.getValue() - from.getOrDefault(end.getKey(), 0L)))
        .sum();
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }
}
