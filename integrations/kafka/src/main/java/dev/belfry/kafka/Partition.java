package dev.belfry.kafka;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * One partition for as long as this worker owns it: which of its records have finished, and so what
 * may be committed. Offsets are never counted, since they have gaps.
 *
 * <p>If the partition comes back it gets a new one of these, so a late completion changes nothing.
 */
final class Partition {
  final TopicPartition id;

  /** Polled, and waiting for room in the window. The polling thread's own, as are the next two. */
  private final Deque<ConsumerRecord<byte[], byte[]>> fetched = new ArrayDeque<>();

  private long fetchedUpTo;
  private long taken;

  /** What an earlier owner had finished. */
  private final OffsetNote inherited;

  // Guarded by this.
  private final Set<Job> unfinished = new LinkedHashSet<>();
  private long bytes;
  private long takenUpTo;
  private long finishedUpTo;
  private int running;
  private boolean changed = true;
  private volatile boolean revoked;

  Partition(TopicPartition id, long offset, OffsetNote inherited) {
    this.id = id;
    this.inherited = inherited;
    this.fetchedUpTo = offset;
    this.takenUpTo = offset;
    this.finishedUpTo = inherited.end();
  }

  /**
   * Takes what a poll has brought, and the offset after that and after any markers of transactions.
   */
  void add(List<ConsumerRecord<byte[], byte[]>> records, long next) {
    fetched.addAll(records);
    fetchedUpTo = next;
  }

  /** Tells whether records wait for room, so that no more should be fetched. */
  boolean isFull() {
    return !fetched.isEmpty();
  }

  /** Makes a job of a record, or returns null if there is nothing to do for it. */
  interface Reader {
    @Nullable Job read(Partition partition, ConsumerRecord<byte[], byte[]> record, long number);
  }

  /**
   * Returns the jobs that now have room: within a count of records from the oldest unfinished one.
   */
  List<Job> take(int window, long mostBytes, Reader reader) {
    long room;
    long bytesLeft;
    synchronized (this) {
      room = unfinished.isEmpty() ? window : window - (taken - unfinished.iterator().next().number);
      bytesLeft = mostBytes - bytes;
    }
    List<Job> jobs = new ArrayList<>();
    long passedOver = 0;
    for (; room > 0 && bytesLeft > 0 && !fetched.isEmpty(); room--) {
      ConsumerRecord<byte[], byte[]> record = fetched.removeFirst();
      Job job = inherited.hasFinished(record.offset()) ? null : reader.read(this, record, taken);
      taken++;
      if (job == null) {
        passedOver = record.offset() + 1;
      } else {
        jobs.add(job);
        bytesLeft -= job.size;
      }
    }
    long next = fetched.isEmpty() ? fetchedUpTo : fetched.getFirst().offset();
    synchronized (this) {
      for (Job job : jobs) {
        unfinished.add(job);
        bytes += job.size;
      }
      changed |= next != takenUpTo;
      takenUpTo = next;
      finishedUpTo = Math.max(finishedUpTo, passedOver);
    }
    return jobs;
  }

  /** Notes that work on a job begins, unless the partition is being given up. */
  synchronized boolean begin() {
    running += revoked ? 0 : 1;
    return !revoked;
  }

  /** Notes that the work has ended, and whether the record needs no more. */
  synchronized void end(Job job, boolean finished) {
    if (finished && unfinished.remove(job)) {
      bytes -= job.size;
      finishedUpTo = Math.max(finishedUpTo, job.record.offset() + 1);
      changed = true;
    }
    running--;
  }

  /** Lets no further job begin. */
  synchronized void revoke() {
    revoked = true;
  }

  boolean isRevoked() {
    return revoked;
  }

  synchronized boolean isAtRest() {
    return running == 0;
  }

  synchronized List<Job> unfinished() {
    return List.copyOf(unfinished);
  }

  /** Says that the last commit has failed. */
  synchronized void commitAgain() {
    changed = true;
  }

  /** Returns what to commit, or null if that has not changed. */
  @Nullable OffsetAndMetadata toCommit(int longestNote) {
    long offset;
    long end;
    List<Long> open = new ArrayList<>();
    synchronized (this) {
      if (!changed) {
        return null;
      }
      changed = false;
      offset = unfinished.isEmpty() ? takenUpTo : unfinished.iterator().next().record.offset();
      end = finishedUpTo;
      unfinished.stream()
          .map(job -> job.record.offset())
          .takeWhile(each -> each < end)
          .forEach(open::add);
      long from = takenUpTo;
      inherited.unfinished().stream().filter(each -> each >= from).forEach(open::add);
    }
    return new OffsetAndMetadata(offset, new OffsetNote(end, open).write(offset, longestNote));
  }
}
