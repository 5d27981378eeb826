package dev.belfry.kafka;

import dev.belfry.messages.bridge.Receiver;
import dev.belfry.messages.bridge.Reception;
import dev.belfry.messages.bridge.Threads;
import dev.belfry.messages.format.Retries;
import dev.belfry.support.Daemons;
import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.LogTruncationException;
import org.apache.kafka.clients.consumer.NoOffsetForPartitionException;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Polls for a worker, on a thread that runs no listener. So it goes on polling while listeners are
 * slow or wait for a retry, and only pauses the partitions whose window is full.
 */
final class RecordReceiver implements Receiver, ConsumerRebalanceListener {
  /** What the unfinished records of all partitions may take, though each has at least the least. */
  private static final long MOST_BYTES = 64 << 20;

  private static final long LEAST_BYTES = 1 << 20;
  private static final Duration POLL = Duration.ofMillis(50);
  private static final Duration SHORT_POLL = Duration.ofMillis(5);
  private static final Duration LAST_WORDS = Duration.ofSeconds(2);

  private final Thread thread = Daemons.inheriting("belfry-kafka-receive").newThread(this::run);
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Cluster cluster;
  private final Reception reception;
  private final JobRunner runner;
  private final Commits commits;
  private final int window;

  /** How long running listeners may hold a rebalance up, which is less than the group waits. */
  private final long handoverNanos;

  // The polling thread's own.
  private final Map<TopicPartition, Partition> owned = new HashMap<>();

  /** Assigned, and paused until their offsets have been read. */
  private final Set<TopicPartition> unplaced = new HashSet<>();

  /** Where a partition with no offset starts, if not at its beginning. */
  private final Map<TopicPartition, Long> starts;

  private long lookedAt = System.nanoTime();

  private volatile @Nullable String trouble;
  private volatile @Nullable Long closeBy;

  RecordReceiver(
      Map<String, Object> settings,
      Cluster cluster,
      Map<TopicPartition, Long> starts,
      Reception reception,
      JobRunner runner,
      int window) {
    this.consumer = ClientSettings.client(() -> new KafkaConsumer<>(settings));
    this.cluster = cluster;
    this.starts = new HashMap<>(starts);
    this.reception = reception;
    this.runner = runner;
    this.window = window;
    this.commits = new Commits(consumer, this::report);
    this.handoverNanos =
        TimeUnit.MILLISECONDS.toNanos(
                ClientSettings.number(settings, "max.poll.interval.ms", 300_000))
            / 4
            * 3;
  }

  @Override
  public void start() {
    runner.workers.start();
    thread.start();
  }

  /** Says why the last poll has failed, if it has. */
  @Nullable String trouble() {
    return trouble;
  }

  /** An error listener may block, which this thread must not until it is done. */
  private void report(String problem, @Nullable Throwable cause) {
    if (closeBy == null) {
      runner.workers.aside(() -> reception.reportToAll(problem, cause));
    } else {
      reception.reportToAll(problem, cause);
    }
  }

  private void run() {
    try {
      consumer.subscribe(List.of(cluster.topic), this);
      while (closeBy == null) {
        try {
          poll();
          trouble = null;
        } catch (RuntimeException | Error e) {
          if (trouble == null) {
            report("receiving is held up, and will be tried again: " + Cluster.reason(e), e);
          }
          trouble = Cluster.reason(e);
          Thread.interrupted();
          LockSupport.parkNanos(Retries.SOON.toNanos());
        }
      }
      onPartitionsRevoked(List.copyOf(owned.keySet()));
    } finally {
      runner.workers.stop();
      consumer.close(CloseOptions.timeout(LAST_WORDS));
    }
  }

  private void poll() {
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
    long mostBytes = Math.max(LEAST_BYTES, MOST_BYTES / Math.max(1, owned.size()));
    Set<TopicPartition> paused = consumer.paused();
    for (Partition partition : owned.values()) {
      runner.workers.add(partition.take(window, mostBytes, runner::read));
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
        Long start = starts.get(id);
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
      onPartitionsLost(List.of(id));
      own(id, offset, OffsetNote.NONE);
    }
    report(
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
    long began = System.nanoTime();
    while (!leaving.stream().allMatch(Partition::isAtRest)) {
      Long deadline = closeBy;
      if (System.nanoTime() - (deadline != null ? deadline : began + handoverNanos) > 0) {
        report(
            "listeners were still running when their partition had to be given up, so their events will be heard again",
            null);
        break;
      }
      LockSupport.parkNanos(1_000_000);
    }
    Long deadline = closeBy;
    commits.last(
        leaving,
        deadline == null
            ? cluster.patience
            : Collections.max(List.of(LAST_WORDS, Threads.timeLeft(deadline))));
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

  @Override
  public void close(long deadline) {
    closeBy = deadline;
    if (thread.getState() == Thread.State.NEW) {
      runner.workers.stop();
      consumer.close(CloseOptions.timeout(Duration.ZERO));
    } else if (!runner.workers.runsHere()) { // The thread waits for this very listener.
      LockSupport.unpark(thread);
      Threads.join(thread, deadline + 2 * LAST_WORDS.toNanos());
    }
  }
}
