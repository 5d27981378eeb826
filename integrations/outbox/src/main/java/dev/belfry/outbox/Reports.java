package dev.belfry.outbox;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.belfry.support.Daemons;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import org.jspecify.annotations.Nullable;

/**
 * Takes a worker's reports to the error listeners on a thread of its own. A slow one would
 * otherwise keep the worker from renewing its leases.
 */
final class Reports {
  private final Listeners listeners;
  private final ThreadPoolExecutor executor =
      new ThreadPoolExecutor(
          0,
          1,
          1,
          SECONDS,
          new LinkedBlockingQueue<>(),
          Daemons.inheriting("belfry-outbox-report"));

  Reports(Listeners listeners) {
    this.listeners = listeners;
  }

  void add(String event, String message, @Nullable Throwable cause) {
    executor.execute(() -> listeners.report(event, message, cause));
  }

  /** Waits briefly for those so far, since it may be an error listener that asks. */
  void awaitGiven() throws InterruptedException {
    CountDownLatch reached = new CountDownLatch(1);
    executor.execute(reached::countDown);
    if (!reached.await(1, SECONDS)) {
      Listeners.warn("The outbox has closed while an error listener is still running.");
    }
  }
}
