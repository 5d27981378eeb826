package dev.belfry.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * A record that was set aside because it could not be read, or because listeners kept failing on
 * it. See {@link KafkaBridge#deadLetters}.
 */
public final class DeadLetter {
  /** Its own key in the topic of dead letters, and that topic. */
  final byte[] id;

  final String home;

  /** The record as it came, for the partition that it came from. */
  final ProducerRecord<byte[], byte[]> original;

  private final int partition;
  private final long offset;
  private final String cause;
  private final Instant time;

  DeadLetter(
      ConsumerRecord<byte[], byte[]> stored,
      ProducerRecord<byte[], byte[]> original,
      long offset,
      String cause) {
    this.id = stored.key();
    this.home = stored.topic();
    this.original = original;
    this.partition = original.partition();
    this.offset = offset;
    this.cause = cause;
    this.time = Instant.ofEpochMilli(stored.timestamp());
  }

  /** Returns the topic that the record came on. */
  public String topic() {
    return original.topic();
  }

  /** Returns the record's partition. */
  public int partition() {
    return partition;
  }

  /** Returns the record's offset in its partition. */
  public long offset() {
    return offset;
  }

  /** Returns the record's key as text, if it has one. */
  public Optional<String> key() {
    return Optional.ofNullable(original.key()).map(key -> new String(key, UTF_8));
  }

  /** Returns a copy of the record's original bytes. */
  public byte[] data() {
    return original.value() == null ? new byte[0] : original.value().clone();
  }

  /** Returns why the record was set aside, including what a listener last threw, if one did. */
  public String cause() {
    return cause;
  }

  /** Returns when it became a dead letter. */
  public Instant time() {
    return time;
  }

  @Override
  public String toString() {
    return topic() + " at " + time + ": " + cause;
  }
}
