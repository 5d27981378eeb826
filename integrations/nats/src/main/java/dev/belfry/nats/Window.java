package dev.belfry.nats;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.nats.client.Message;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The messages that a worker holds unacknowledged, and how many more it should ask for. */
final class Window {
  /** Well under the 64 MiB at which a server cuts a connection off as slow. */
  static final long MOST_BYTES = 16 << 20;

  private static final int LEAST = 8;
  private static final int MOST = 256;
  private static final int MOST_ASIDE = 5000;

  /** A worker holds about what it finishes in two of these. */
  private static final long PERIOD_NANOS = MILLISECONDS.toNanos(100);

  /** A message, from its arrival until the broker has been told what became of it. */
  static final class Held {
    final Message message;
    final long sequence;
    final long arrivedAt = System.nanoTime();

    /** When its listeners were started, or null. */
    volatile @Nullable Long startedAt;

    volatile boolean hung;

    /** Whether it is held beside the window. Guarded by that. */
    private boolean aside;

    Held(Message message) {
      this.message = message;
      this.sequence = message.metaData().streamSequence();
    }

    /** With its time, since a stream that is made anew numbers its messages anew. */
    String place() {
      return sequence + "-" + message.metaData().timestamp().toInstant().toEpochMilli();
    }

    @Nullable String header(String name) {
      return message.hasHeaders() ? message.getHeaders().getFirst(name) : null;
    }

    int size() {
      return message.getData().length;
    }
  }

  private final @Nullable Integer fixed;
  private final int least;

  // Guarded by this.
  private final Map<Long, Held> held = new HashMap<>();
  private long bytes;
  private int aside;
  private int typicalSize = 1;
  private long periodBegan = System.nanoTime();
  private int finishedNow;
  private int finishedBefore;

  Window(@Nullable Integer fixed, int concurrency) {
    this.least = (int) Math.min(Integer.MAX_VALUE, Math.max(LEAST, 2L * concurrency));
    this.fixed = fixed;
  }

  /** Takes a message, unless it has come again while it is still here. */
  synchronized boolean add(Held message) {
    boolean added = held.putIfAbsent(message.sequence, message) == null;
    bytes += added ? message.size() : 0;
    typicalSize = Math.max(message.size(), typicalSize - typicalSize / 8);
    return added;
  }

  /** Lets a message go, and tells whether it is time to ask for more. */
  synchronized boolean remove(Held message) {
    if (held.remove(message.sequence, message)) {
      bytes -= message.size();
      aside -= message.aside ? 1 : 0;
      finishedNow++;
    }
    return room() > 0;
  }

  /**
   * Frees the place of a message that must wait, so that it holds no other up. Tells whether it
   * did.
   */
  synchronized boolean setAside(Held message) {
    boolean frees = !message.aside && aside < MOST_ASIDE && held.get(message.sequence) == message;
    if (frees) {
      message.aside = true;
      aside++;
      finishedNow++;
    }
    return frees;
  }

  synchronized int asideCount() {
    return aside;
  }

  synchronized int size() {
    return held.size();
  }

  synchronized List<Held> all() {
    return List.copyOf(held.values());
  }

  /** Returns how many to ask for, which is none while half of the window is taken. */
  synchronized int room() {
    long elapsed = System.nanoTime() - periodBegan;
    if (elapsed >= PERIOD_NANOS) {
      finishedBefore = (int) (finishedNow * PERIOD_NANOS / elapsed);
      finishedNow = 0;
      periodBegan += elapsed;
    }
    int size =
        fixed != null
            ? fixed
            : Math.max(least, Math.min(MOST, 2 * Math.max(finishedNow, finishedBefore)));
    // The smallest is kept full, or a few slow events would stop the rest.
    boolean smallest = fixed == null && size == least;
    int taken = held.size() - aside;
    if (taken > (smallest ? size - 1 : size / 2) || bytes > MOST_BYTES / 2) {
      return 0;
    }
    return (int) Math.min(size - taken, Math.max(1, bytesFree() / (typicalSize + 1024L)));
  }

  synchronized long bytesFree() {
    return MOST_BYTES - bytes;
  }
}
