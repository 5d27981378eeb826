package dev.belfry.kafka;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.OffsetMetadataTooLarge;
import org.apache.kafka.common.errors.RebalanceInProgressException;
import org.jspecify.annotations.Nullable;

/** Commits what a worker's partitions have finished. All of it runs on the polling thread. */
final class Commits {
  private static final long EVERY_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  /** A rebalance or a change of coordinator fails commits for a while, which is no news. */
  private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(30);

  private final KafkaConsumer<byte[], byte[]> consumer;
  private final BiConsumer<String, @Nullable Throwable> report;

  /** Within a broker's default for offset.metadata.max.bytes. */
  private int longestNote = 4000;

  private long sentAt = System.nanoTime() - EVERY_NANOS;
  private boolean underWay;
  private @Nullable Long failingSince;
  private volatile boolean reported;

  Commits(KafkaConsumer<byte[], byte[]> consumer, BiConsumer<String, @Nullable Throwable> report) {
    this.consumer = consumer;
    this.report = report;
  }

  /** Tells whether commits have been failing for long. Any thread may ask. */
  boolean areFailing() {
    return reported;
  }

  private Map<TopicPartition, OffsetAndMetadata> changes(Collection<Partition> partitions) {
    Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
    for (Partition partition : partitions) {
      OffsetAndMetadata offset = partition.toCommit(longestNote);
      if (offset != null) {
        offsets.put(partition.id, offset);
      }
    }
    return offsets;
  }

  /** Starts a commit if one is due, and does not wait for it. */
  void sometimes(Collection<Partition> partitions) {
    if (underWay || System.nanoTime() - sentAt < EVERY_NANOS) {
      return;
    }
    sentAt = System.nanoTime();
    List<Partition> asked = List.copyOf(partitions);
    Map<TopicPartition, OffsetAndMetadata> offsets = changes(asked);
    if (!offsets.isEmpty()) {
      underWay = true;
      try {
        consumer.commitAsync(offsets, (committed, failure) -> answered(asked, failure));
      } catch (RuntimeException e) {
        answered(asked, e);
      }
    }
  }

  private void answered(List<Partition> asked, @Nullable Exception failure) {
    underWay = false;
    if (failure == null) {
      failingSince = null;
      reported = false;
      return;
    }
    asked.forEach(Partition::commitAgain);
    if (failure instanceof OffsetMetadataTooLarge) {
      longestNote /= 2;
    }
    failingSince = failingSince == null ? sentAt : failingSince;
    if (!reported
        && (failure instanceof AuthorizationException
            || System.nanoTime() - failingSince > PATIENCE_NANOS)) {
      reported = true;
      report.accept(
          "offsets cannot be committed, so events may be heard again: " + Cluster.reason(failure),
          failure);
    }
  }

  /** Commits for partitions that are being given up, and waits for that. */
  void last(Collection<Partition> partitions, Duration limit) {
    if (!lastUnlessRebalancing(partitions, limit)) {
      reportLost(new KafkaException("the group was rebalancing"));
    }
  }

  /** Like {@link #last}, but returns false if it can be tried again after a rebalance. */
  boolean lastUnlessRebalancing(Collection<Partition> partitions, Duration limit) {
    partitions.forEach(Partition::commitAgain);
    try {
      consumer.commitSync(changes(partitions), limit);
    } catch (RebalanceInProgressException e) {
      return false;
    } catch (KafkaException e) {
      reportLost(e);
    }
    return true;
  }

  void reportLost(KafkaException cause) {
    report.accept(
        "the last offsets were not committed, so some events will be heard again: "
            + Cluster.reason(cause),
        cause);
  }
}
