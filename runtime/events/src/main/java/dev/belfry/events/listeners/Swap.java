package dev.belfry.events.listeners;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.belfry.events.queue.QueueGroup;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;

/**
 * The time in which one thread replaces some listeners. Other threads' emits of their events wait
 * for its end, so that each is heard by the old listeners or by the new.
 */
public final class Swap {
  private final Thread owner = Thread.currentThread();
  private final CountDownLatch over = new CountDownLatch(1);

  /** For each event, the first of its listeners to go. */
  private final Map<Object, Presence> leaving = new ConcurrentHashMap<>();

  private final List<Runnable> endings = new ArrayList<>();

  /** For its own thread: takes on an event, with what lets that go again. */
  void add(Object event, Presence listener, Runnable ending) {
    if (leaving.putIfAbsent(event, listener) == null) {
      endings.add(ending);
    }
  }

  public boolean isEmpty() {
    return leaving.isEmpty();
  }

  public boolean isOwnedHere() {
    return Thread.currentThread().equals(owner);
  }

  /** Returns the listener that an event has lost, once it has. */
  public @Nullable Object gone(Object event) {
    Presence listener = leaving.get(event);
    return listener != null && listener.retirement() != null ? listener : null;
  }

  /**
   * The queues that the old listener is draining must not wait, and what they emit is still its.
   */
  public boolean holds(Object event, long epoch) {
    Presence listener = leaving.get(event);
    return !QueueGroup.anyRunsHere()
        || listener == null
        || listener.retirement() != null
        || epoch > listener.lastEpoch();
  }

  /** Tells whether it has ended in time. An interrupt ends the wait, and is kept. */
  public boolean await(Duration limit) {
    try {
      return over.await(limit.toNanos(), NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  public void end() {
    endings.forEach(Runnable::run);
    over.countDown();
  }
}
