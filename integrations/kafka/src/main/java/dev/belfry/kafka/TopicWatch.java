package dev.belfry.kafka;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.Uuid;
import org.jspecify.annotations.Nullable;

/**
 * Notices that a topic has been deleted and made anew, which Kafka's clients do not say. One thread
 * uses it, and never waits.
 */
final class TopicWatch {
  private static final long EVERY_NANOS = TimeUnit.SECONDS.toNanos(3);

  private final Cluster cluster;
  private Uuid known;
  private @Nullable CompletableFuture<Uuid> answer;
  private long askedAt = System.nanoTime();

  /** Blocks for the broker. */
  TopicWatch(Cluster cluster) {
    this.cluster = cluster;
    this.known =
        Cluster.await(cluster.topicId(), cluster.patience, cluster.topic, "the bridge cannot work");
  }

  /** Tells whether the topic has been found to be another since the last call. */
  boolean isNew() {
    if (answer == null && System.nanoTime() - askedAt > EVERY_NANOS) {
      askedAt = System.nanoTime();
      Uuid same = known;
      answer = cluster.topicId().exceptionally(unknown -> same);
    }
    if (answer == null || !answer.isDone()) {
      return false;
    }
    Uuid before = known;
    known = answer.join();
    answer = null;
    return !known.equals(before);
  }
}
