package dev.belfry.kafka;

import dev.belfry.messages.bridge.Threads;
import dev.belfry.messages.format.Retries;
import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.LogTruncationException;
import org.apache.kafka.clients.consumer.NoOffsetForPartitionException;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * One consumer's time in its group, all of it on the polling thread. It goes on polling while
 * listeners are slow or wait for a retry, and only pauses the partitions whose window is full.
 */
final class Member implements ConsumerRebalanceListener {
  /** What the unfinished records of all partitions may take, though each has at least the least. */
  private static final long MOST_BYTES = 64 << 20;

  private static final long LEAST_BYTES = 1 << 20;
  private static final Duration POLL = Duration.ofMillis(50);
  private static final Duration SHORT_POLL = Duration.ofMillis(5);
  static final Duration LAST_WORDS = Duration.ofSeconds(2);

  /** How long a handover may take before it counts as trouble. */
  private static final long USUAL_HANDOVER_NANOS = TimeUnit.SECONDS.toNanos(30);

  /**
   * What outlasts a member.
   *
   * @param starts where a partition with no offset starts, if not at its beginning
   * @param closeBy gives the deadline once the bridge is closing
   */
  record Worker(
      Map<String, Object> settings,
      Cluster cluster,
      Map<TopicPartition, Long> starts,
      JobRunner runner,
      int window,
      BiConsumer<String, @Nullable Throwable> report,
      Supplier<@Nullable Long> closeBy) {}

  private final Worker worker;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Cluster cluster;
  private final JobRunner runner;
  private final Commits commits;

  /** How long running listeners may hold a rebalance up, which is less than the group waits. */
  private final long handoverNanos;

  private final Map<TopicPartition, Partition> owned = new HashMap<>();

  /** Assigned, and paused until their offsets have been read. */
  private final Set<TopicPartition> unplaced = new HashSet<>();

  private long lookedAt = System.nanoTime();
  private boolean joined;
  private volatile @Nullable Long handingOverSince;

  Member(Worker worker) {
    this.worker = worker;
    this.cluster = worker.cluster;
    this.runner = worker.runner;
    this.handoverNanos =
        TimeUnit.MILLISECONDS.toNanos(
                ClientSettings.number(worker.settings, "max.poll.interval.ms", 300_000))
            / 4
            * 3;
    this.consumer = ClientSettings.client(() -> new KafkaConsumer<>(worker.settings));
    this.commits = new Commits(consumer, worker.report);
  }

  boolean hasJoined() {
    return joined;
  }

  /** Says what is wrong, if anything is. Any thread may ask. */
  Optional<String> trouble() {
    Long since = handingOverSince;
    if (since != null && System.nanoTime() - since > USUAL_HANDOVER_NANOS) {
      return Optional.of("a rebalance waits for running listeners");
    }
    return commits.areFailing() ? Optional.of("offsets cannot be committed") : Optional.empty();
  }

  void poll() {
    if (consumer.subscription().isEmpty()) {
      consumer.subscribe(List.of(cluster.topic), this);
    }
    place();
    try {
      ConsumerRecords<byte[], byte[]> polled =
          consumer.poll(owned.values().stream().anyMatch(Partition::isFull) ? SHORT_POLL : POLL);
      polled
          .nextOffsets()
          .forEach(
              (id, next) ->
                  Objects.requireNonNull(owned.get(id)).add(polled.records(id), next.offset()));
    } catch (NoOffsetForPartitionException e) {
      if (!unplaced.containsAll(e.partitions())) {
        throw e;
      }
    } catch (OffsetOutOfRangeException e) {
      e.offsetOutOfRangePartitions().forEach((id, offset) -> restart(id, offset, e));
    }
    feed();
    Set<TopicPartition> paused = consumer.paused();
    for (Partition partition : owned.values()) {
      if (partition.isFull() && !paused.contains(partition.id)) {
        consumer.pause(Set.of(partition.id));
      } else if (!partition.isFull() && paused.contains(partition.id)) {
        consumer.resume(Set.of(partition.id));
      }
    }
    commits.sometimes(owned.values());
    if (System.nanoTime() - lookedAt > Retries.SOON.toNanos()) {
      lookedAt = System.nanoTime();
      owned.values().forEach(runner::lookForHangs);
    }
  }

  private void feed() {
    long mostBytes = Math.max(LEAST_BYTES, MOST_BYTES / Math.max(1, owned.size()));
    owned
        .values()
        .forEach(each -> runner.workers.add(each.take(worker.window, mostBytes, runner::read)));
  }

  /**
   * Starts each new partition at its offset. One with none was added later, or is being replayed.
   */
  private void place() {
    if (unplaced.isEmpty()) {
      return;
    }
    Map<TopicPartition, OffsetAndMetadata> committed =
        consumer.committed(Set.copyOf(unplaced), cluster.patience);
    for (TopicPartition id : List.copyOf(unplaced)) {
      OffsetAndMetadata known = committed.get(id);
      if (known != null) {
        own(id, known.offset(), OffsetNote.read(known.offset(), known.metadata()));
      } else {
        Long start = worker.starts.get(id);
        own(id, start != null ? start : beginningOf(id), OffsetNote.NONE);
      }
    }
  }

  private long beginningOf(TopicPartition id) {
    return Objects.requireNonNull(consumer.beginningOffsets(Set.of(id), cluster.patience).get(id));
  }

  private void own(TopicPartition id, long offset, OffsetNote note) {
    consumer.seek(id, offset);
    owned.put(id, new Partition(id, offset, note));
    unplaced.remove(id);
  }

  /** The broker no longer has the next record. Nothing that it does have is skipped. */
  private void restart(TopicPartition id, long wanted, OffsetOutOfRangeException cause) {
    OffsetAndMetadata diverged =
        cause instanceof LogTruncationException cut ? cut.divergentOffsets().get(id) : null;
    long offset = diverged != null ? diverged.offset() : beginningOf(id);
    Partition partition = owned.get(id);
    if (partition != null
        && offset > wanted) { // What it has fetched is all that is left of those before.
      consumer.seek(id, offset);
      partition.add(List.of(), offset);
    } else {
      giveUp(List.of(id));
      own(id, offset, OffsetNote.NONE);
    }
    worker.report.accept(
        "partition "
            + id.partition()
            + " has no offset "
            + wanted
            + ", so it is read from "
            + offset
            + (offset > wanted
                ? ". The records between were deleted before they were heard"
                : ". It was cut back or made anew"),
        cause);
  }

  @Override
  public void onPartitionsAssigned(Collection<TopicPartition> assigned) {
    joined = true;
    consumer.pause(assigned);
    unplaced.addAll(assigned);
  }

  /**
   * Lets the listeners that are running finish first, so that no key runs in two workers at once.
   */
  @Override
  public void onPartitionsRevoked(Collection<TopicPartition> revoked) {
    List<Partition> leaving = giveUp(revoked);
    if (leaving.isEmpty()) {
      return;
    }
    awaitRest(leaving);
    commits.last(leaving, limitOfACommit());
  }

  private void awaitRest(Collection<Partition> leaving) {
    long began = System.nanoTime();
    handingOverSince = began;
    while (!leaving.stream().allMatch(Partition::isAtRest)) {
      Long deadline = worker.closeBy.get();
      if (System.nanoTime() - (deadline != null ? deadline : began + handoverNanos) > 0) {
        worker.report.accept(
            "listeners were still running when their partition had to be given up, so their events will be heard again",
            null);
        break;
      }
      feed();
      LockSupport.parkNanos(1_000_000);
    }
    handingOverSince = null;
  }

  private Duration limitOfACommit() {
    Long deadline = worker.closeBy.get();
    return deadline == null
        ? cluster.patience
        : Collections.max(List.of(LAST_WORDS, Threads.timeLeft(deadline)));
  }

  /** No commit is taken in the middle of a rebalance, so one that is under way is seen through. */
  private void handOverAll() {
    owned.values().forEach(Partition::revoke);
    awaitRest(owned.values());
    long deadline = System.nanoTime() + limitOfACommit().toNanos();
    while (!owned.isEmpty()
        && !commits.lastUnlessRebalancing(owned.values(), Threads.timeLeft(deadline))) {
      if (System.nanoTime() - deadline > 0) {
        commits.last(owned.values(), SHORT_POLL);
        return;
      }
      consumer.pause(consumer.assignment());
      try {
        consumer.poll(SHORT_POLL);
      } catch (NoOffsetForPartitionException ofANewPartition) {
        // It is for the next owner to place.
      }
    }
  }

  @Override
  public void onPartitionsLost(Collection<TopicPartition> lost) {
    List<Partition> gone = giveUp(lost);
    if (!gone.isEmpty()) {
      KafkaBridge.MEDIUM.warn(
          "This worker has lost "
              + lost
              + " with no handover, so some of their events may be heard again.");
    }
  }

  private List<Partition> giveUp(Collection<TopicPartition> ids) {
    unplaced.removeAll(Set.copyOf(ids));
    List<Partition> leaving = ids.stream().map(owned::remove).filter(Objects::nonNull).toList();
    leaving.forEach(Partition::revoke);
    return leaving;
  }

  /** Reads its partitions from their beginnings, since the topic is no longer the same. */
  void startOver() {
    worker.starts.clear();
    List<TopicPartition> ids = List.copyOf(owned.keySet());
    giveUp(ids);
    ids.forEach(id -> own(id, 0, OffsetNote.NONE));
  }

  /**
   * Leaves the group. Unless it is orderly it commits nothing, since others may have its partitions
   * by now.
   */
  void leave(boolean orderly) {
    try {
      if (orderly) {
        handOverAll();
      }
    } catch (KafkaException e) {
      commits.reportLost(e);
    } finally {
      giveUp(List.copyOf(owned.keySet()));
      try {
        consumer.close(CloseOptions.timeout(LAST_WORDS));
      } catch (KafkaException e) {
        KafkaBridge.MEDIUM.warn("A consumer did not close cleanly: " + Cluster.reason(e));
      }
    }
  }
}
