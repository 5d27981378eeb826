package dev.belfry.kafka;

import dev.belfry.messages.bridge.Receiver;
import dev.belfry.messages.bridge.Reception;
import dev.belfry.messages.bridge.Threads;
import dev.belfry.messages.format.Backoff;
import dev.belfry.support.Daemons;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.FencedInstanceIdException;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a worker in its group, on a thread that runs no listener. After many failures Kafka's
 * consumer never works again and does not say so, and therefore it is replaced.
 */
final class RecordReceiver implements Receiver {
  private final Thread thread = Daemons.inheriting("belfry-kafka-receive").newThread(this::run);
  private final Member.Worker worker;
  private final Reception reception;
  private final Workers workers;
  private final TopicWatch topic;

  /** Null between a failure and the next attempt to join. */
  private volatile @Nullable Member member;

  private volatile @Nullable String failure;
  private volatile @Nullable Long closeBy;

  RecordReceiver(
      Map<String, Object> settings,
      Cluster cluster,
      Map<TopicPartition, Long> starts,
      Reception reception,
      JobRunner runner,
      int window) {
    this.reception = reception;
    this.workers = runner.workers;
    this.topic = new TopicWatch(cluster);
    this.worker =
        new Member.Worker(
            settings, cluster, new HashMap<>(starts), runner, window, this::report, () -> closeBy);
    this.member = new Member(worker);
  }

  @Override
  public void start() {
    workers.start();
    thread.start();
  }

  /** Says why receiving is held up, if it is. */
  Optional<String> trouble() {
    return Optional.ofNullable(failure)
        .or(() -> Optional.ofNullable(member).flatMap(Member::trouble))
        .or(worker.runner()::trouble);
  }

  /** An error listener may block, which this thread must not until it is done. */
  private void report(String problem, @Nullable Throwable cause) {
    if (closeBy == null) {
      workers.aside(() -> reception.reportToAll(problem, cause));
    } else {
      reception.reportToAll(problem, cause);
    }
  }

  private void run() {
    try {
      for (int failures = 0; closeBy == null; ) {
        try {
          poll();
          failures = failure == null ? 0 : failures;
        } catch (RuntimeException | Error e) {
          if (!recovers(e)) {
            return;
          }
          LockSupport.parkNanos(Backoff.DEFAULT.after(++failures + 3L).toNanos());
        }
      }
      leave(true);
    } finally {
      workers.stop();
    }
  }

  private void poll() {
    Member current = member;
    if (current == null) {
      current = new Member(worker);
      member = current;
    }
    if (topic.isNew()) {
      current.startOver();
      report("the topic has been deleted and made anew, so it is read from its beginning", null);
    }
    current.poll();
    if (current.hasJoined()) {
      failure = null;
    }
  }

  /** Deals with a failed poll, and tells whether another should follow. */
  private boolean recovers(Throwable cause) {
    Thread.interrupted();
    boolean fenced = cause instanceof FencedInstanceIdException;
    if (fenced) {
      report(
          "receiving has stopped for good, because another worker has taken this one's group.instance.id",
          cause);
    } else if (failure == null) {
      report("receiving is held up, and will be tried again: " + Cluster.reason(cause), cause);
    }
    failure = Cluster.reason(cause);
    if (!(cause instanceof RetriableException)) {
      leave(false);
    }
    return !fenced;
  }

  private void leave(boolean orderly) {
    Member leaving = member;
    member = null;
    if (leaving != null) {
      leaving.leave(orderly);
    }
  }

  @Override
  public void close(long deadline) {
    closeBy = deadline;
    if (thread.getState() == Thread.State.NEW) {
      workers.stop();
      leave(false);
    } else if (!workers.runsHere()) { // The thread waits for this very listener.
      LockSupport.unpark(thread);
      Threads.join(thread, deadline + 2 * Member.LAST_WORDS.toNanos());
    }
  }
}
