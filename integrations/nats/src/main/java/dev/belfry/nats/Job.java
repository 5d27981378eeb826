package dev.belfry.nats;

import dev.belfry.messages.bridge.JobLines;
import dev.belfry.messages.bridge.Reading.Ready;
import dev.belfry.nats.Attempts.Count;
import dev.belfry.nats.Window.Held;
import org.jspecify.annotations.Nullable;

/** An event that a worker has read, until it is settled. One thread at a time works on it. */
final class Job implements JobLines.Entry {
  final Held held;
  final Ready ready;

  /** Its {@code @Key}, or null. */
  final @Nullable Object key;

  /** What earlier attempts have left, once that has been looked up. */
  @Nullable Count count;

  /** How often it has been tried again without going back to the broker. */
  int retries;

  /** When it may next be started, by {@link System#nanoTime}. */
  long dueAt = System.nanoTime();

  Job(Held held, Ready ready, @Nullable Object key) {
    this.held = held;
    this.ready = ready;
    this.key = key;
  }

  @Override
  public long sequence() {
    return held.sequence;
  }

  @Override
  public boolean holdsItsLine() {
    return key != null;
  }

  /** Events with no key start in the order of their name, and do not wait for each other. */
  @Override
  public Object line() {
    return key != null ? key : ready.event();
  }
}
