package dev.belfry.messages.bridge;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.belfry.events.Overflow;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The bounded buffer between emitters and the thread that sends, which alone waits on the network.
 */
public final class SendBuffer {
  private static final int BATCH = 256;

  /** What the objects around a message take, roughly. */
  private static final int OVERHEAD = 128;

  private final long maxBytes;
  private final Overflow overflow;

  // Guarded by this.
  private final Deque<Outgoing> waiting = new ArrayDeque<>();
  private long bytes;
  private @Nullable Thread sender;
  private boolean sending;
  private boolean closed;

  SendBuffer(long maxBytes, Overflow overflow) {
    this.maxBytes = maxBytes;
    this.overflow = overflow;
  }

  /** Adds a message, or throws if it neither fits nor can wait. */
  public void add(Outgoing message) {
    List<Outgoing> evicted = new ArrayList<>(0);
    synchronized (this) {
      while (!closed && !waiting.isEmpty() && bytes + size(message) > maxBytes) {
        if (overflow == Overflow.DROP_OLDEST) {
          evicted.add(removeFirst());
        } else if (overflow == Overflow.FAIL
            || Thread.currentThread().equals(sender)
            || !pause(0)) {
          throw message
              .event()
              .failure("an event was not sent: the buffer of " + maxBytes + " bytes is full", null);
        }
      }
      if (closed) {
        throw message.event().failure("an event was not sent: the bridge is closed", null);
      }
      waiting.addLast(message);
      bytes += size(message);
      if (!sending) {
        notifyAll();
      }
    }
    evicted.forEach(oldest -> oldest.lose("it was the oldest in a full buffer", null));
  }

  /**
   * For the sender, which has finished the batch before: waits for the next. Returns none once
   * closed, or when the time is up.
   */
  public synchronized List<Outgoing> nextBatch(long nanos) throws InterruptedException {
    sender = Thread.currentThread();
    sending = false;
    notifyAll();
    long start = System.nanoTime();
    for (long left = nanos;
        waiting.isEmpty() && !closed && left > 0;
        left = nanos - (System.nanoTime() - start)) {
      NANOSECONDS.timedWait(this, left);
    }
    List<Outgoing> batch = new ArrayList<>();
    while (!waiting.isEmpty() && batch.size() < BATCH) {
      batch.add(removeFirst());
    }
    sending = true;
    notifyAll();
    return batch;
  }

  /** Waits until all has been sent or the deadline has passed, and returns what is left. */
  public synchronized List<Outgoing> close(long deadline) {
    boolean patient = !Thread.currentThread().equals(sender);
    while (patient && (sending || !waiting.isEmpty())) {
      long millis = NANOSECONDS.toMillis(deadline - System.nanoTime());
      patient = millis > 0 && pause(millis);
    }
    closed = true;
    notifyAll();
    List<Outgoing> left = List.copyOf(waiting);
    waiting.clear();
    return left;
  }

  /** Waits for a change, and tells whether the thread was not interrupted. */
  @SuppressWarnings("WaitNotInLoop") // Its callers loop.
  private boolean pause(long millis) {
    try {
      wait(millis);
      return true;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  private Outgoing removeFirst() {
    Outgoing first = waiting.removeFirst();
    bytes -= size(first);
    return first;
  }

  private static long size(Outgoing message) {
    return (long) message.bytes().length + OVERHEAD;
  }
}
