package dev.belfry.nats;

import io.nats.client.impl.Headers;
import java.time.Instant;

/**
 * A JetStream message that was set aside because it could not be read, or because listeners kept
 * failing on it. See {@link NatsBridge#deadLetters}.
 */
public final class DeadLetter {
  /**
   * Its place in the stream of dead letters, and that of its bytes if they are stored apart, or 0.
   */
  final long sequence;

  final long dataSequence;
  final Headers headers;
  private final String subject;
  private final byte[] data;
  private final String cause;
  private final Instant time;

  DeadLetter(
      long sequence,
      long dataSequence,
      Headers headers,
      String subject,
      byte[] data,
      String cause,
      Instant time) {
    this.sequence = sequence;
    this.dataSequence = dataSequence;
    this.headers = headers;
    this.subject = subject;
    this.data = data;
    this.cause = cause;
    this.time = time;
  }

  /** Returns the subject that the message came on. */
  public String subject() {
    return subject;
  }

  /** Returns a copy of the message's original bytes. */
  public byte[] data() {
    return data.clone();
  }

  /** Returns why the message was set aside, including what a listener last threw, if one did. */
  public String cause() {
    return cause;
  }

  /** Returns when it became a dead letter. */
  public Instant time() {
    return time;
  }

  @Override
  public String toString() {
    return subject + " at " + time + ": " + cause;
  }
}
