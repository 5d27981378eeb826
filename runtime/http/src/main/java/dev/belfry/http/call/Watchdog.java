package dev.belfry.http.call;

import dev.belfry.http.HttpException;
import dev.belfry.http.resource.ResourceThreads;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Aborts calls that pass their deadline or whose thread is interrupted. It looks every few
 * milliseconds while there are calls: a timer for each call would cost more than the rest of the
 * pipeline, and a thread that is reading a socket does not notice an interrupt.
 */
final class Watchdog {
  private static final long TICK_MILLIS = 10;

  private final ResourceThreads threads;
  private final Set<CallState> calls = ConcurrentHashMap.newKeySet();
  private final AtomicBoolean ticking = new AtomicBoolean();
  private volatile boolean closed;

  Watchdog(ResourceThreads threads) {
    this.threads = threads;
  }

  void watch(CallState call) {
    calls.add(call);
    if (closed) {
      calls.remove(call);
      throw new IllegalStateException(
          "This resource is closed, so " + call.request() + " was not sent.");
    }
    keepTicking();
  }

  void forget(CallState call) {
    calls.remove(call);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A tick ends with the timer.
  private void keepTicking() {
    if (!ticking.get() && ticking.compareAndSet(false, true)) {
      threads.schedule(this::tick, TICK_MILLIS);
    }
  }

  private void tick() {
    ticking.set(false);
    calls.forEach(CallState::abortIfDue);
    if (!calls.isEmpty()) {
      keepTicking();
    }
  }

  void close() {
    closed = true;
    calls.forEach(
        call ->
            call.abort(
                new HttpException(call.request() + " was aborted: its resource was closed.")));
  }
}
