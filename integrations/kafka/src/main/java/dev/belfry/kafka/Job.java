package dev.belfry.kafka;

import dev.belfry.messages.bridge.JobLines;
import dev.belfry.messages.bridge.Reading.Ready;
import dev.belfry.messages.bridge.SharedEvent;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/** A record, from its reading until it has finished. One thread at a time works on it. */
final class Job implements JobLines.Entry {
  /** What the objects around a record take, roughly. */
  private static final int OVERHEAD = 256;

  /** Why a record is to become a dead letter. */
  record Verdict(String why, @Nullable Throwable cause) {}

  final Partition partition;
  final ConsumerRecord<byte[], byte[]> record;

  /** Its place among the records that this worker has taken from the partition. */
  final long number;

  final SharedEvent event;

  /** Null if it cannot be read. */
  final @Nullable Ready ready;

  /** Whether it is for this group alone, and so has lost its place in the order. */
  final boolean sentAgain;

  /** Its bytes, without the arguments that have been read from them. */
  final long size;

  private final long sequence;
  private final Object line;

  /** How often listeners have failed on it. */
  int failures;

  /** How often it could not be stored as a dead letter. */
  int refusals;

  @Nullable Verdict verdict;

  /** When it may next be started, by {@link System#nanoTime}. */
  long dueAt;

  /** When its listeners were started, or 0 if they are not running or that has been reported. */
  volatile long startedAt;

  /** With no line, it waits for no other job. */
  Job(
      Partition partition,
      ConsumerRecord<byte[], byte[]> record,
      long number,
      long sequence,
      SharedEvent event,
      @Nullable Ready ready,
      boolean sentAgain,
      @Nullable Object line) {
    this.partition = partition;
    this.record = record;
    this.number = number;
    this.size = sizeOf(record);
    this.sequence = sequence;
    this.event = event;
    this.ready = ready;
    this.sentAgain = sentAgain;
    this.line = line != null ? line : this;
  }

  @Override
  public long sequence() {
    return sequence;
  }

  @Override
  public Object line() {
    return line;
  }

  @Override
  public boolean holdsItsLine() {
    return true;
  }

  private static long sizeOf(ConsumerRecord<byte[], byte[]> record) {
    long bytes =
        (long) OVERHEAD
            + Math.max(0, record.serializedValueSize())
            + Math.max(0, record.serializedKeySize());
    for (Header header : record.headers()) {
      bytes += header.key().length() + (header.value() == null ? 0 : header.value().length);
    }
    return bytes;
  }

  /** With its time, since a topic that is made anew numbers its records anew. */
  String place() {
    return partition.id + "-" + record.offset() + "-" + record.timestamp();
  }

  @Override
  public String toString() {
    return "record " + record.offset() + " of partition " + record.partition();
  }
}
