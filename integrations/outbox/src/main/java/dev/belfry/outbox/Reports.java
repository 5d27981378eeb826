package dev.belfry.outbox;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.belfry.support.Daemons;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import org.jspecify.annotations.Nullable;

/**
 * Words a worker's reports, and takes them to the error listeners on a thread of its own. A slow
 * one would otherwise keep the worker from renewing its leases.
 */
final class Reports {
  private static final String ALL = "outbox";

  /** An event has then been left to another instance for about 8 seconds. */
  private static final int OFFERS_BEFORE_A_REPORT = 24;

  private final Listeners listeners;
  private final Duration interval;

  /** When each stall is next worth a report. For the worker's thread. */
  private final Map<String, Alarm> stalls = new HashMap<>();

  private final ThreadPoolExecutor executor =
      new ThreadPoolExecutor(
          0,
          1,
          1,
          SECONDS,
          new LinkedBlockingQueue<>(),
          Daemons.inheriting("belfry-outbox-report"));

  Reports(Listeners listeners, Duration lease) {
    this.listeners = listeners;
    this.interval = Duration.ofMillis(Math.max(1000, Math.min(lease.toMillis(), 60_000)));
  }

  /** Reports what keeps failing, at once and then at intervals. */
  void stall(String what, Throwable cause) {
    repeat(what, ALL, what + ": " + cause.getMessage(), cause);
  }

  /** Says that a stall has ended, so that its return is news. */
  void over(String what) {
    stalls.remove(what);
  }

  void keysHeldUp(long keys, long lane, Throwable cause) {
    repeat(
        "keys",
        ALL,
        "The events of "
            + keys
            + " keys are held up, because their rows cannot be read or changed. They will be tried again. One is in lane "
            + lane
            + ": "
            + cause.getMessage(),
        cause);
  }

  void locked(String row) {
    repeat(
        "locked",
        ALL,
        row
            + " has been locked by another transaction for a whole lease, and its key may be held up.",
        null);
  }

  void leaseLost(Lease lease) {
    if (!lease.events.isEmpty()) {
      StoredEvent event = lease.events.get(0);
      repeat(
          "lease",
          event.name(),
          "The lease on the key of stored event "
              + event.id()
              + " was not renewed in time, so another instance may deliver it while its listeners run here. Do they leave the outbox a connection?",
          null);
    }
  }

  /** Reports what a lease has come to, if that needs an operator. */
  void outcome(Lease lease) {
    FailedAttempt attempt = lease.attempt();
    if (attempt == null) {
      return;
    }
    StoredEvent event = attempt.event();
    String problem = "Stored event " + event.id() + " " + attempt.problem();
    if (attempt.isDead()) {
      add(
          event.name(),
          problem
              + ". It is a dead letter, and later events of its key wait until it is retried or discarded.",
          attempt.cause());
    } else if (attempt.offers() > Math.max(event.offers(), OFFERS_BEFORE_A_REPORT)) {
      repeat(
          "offers",
          event.name(),
          problem + ", and so does its key. Does any instance know '" + event.name() + "'?",
          null);
    }
  }

  void hang(Lease lease) {
    if (!lease.events.isEmpty()) {
      StoredEvent event = lease.events.get(0);
      add(
          event.name(),
          "The listeners of stored event "
              + event.id()
              + ", or of the next of its key, have not finished in 5 minutes.",
          null);
    }
  }

  void closedEarly(int keys) {
    add(
        ALL,
        "The outbox was closed before the events of "
            + keys
            + " keys were settled. They will be delivered again when their lease has run out.",
        null);
  }

  private void repeat(String kind, String event, String message, @Nullable Throwable cause) {
    Alarm next = stalls.computeIfAbsent(kind, first -> new Alarm());
    if (next.isDue()) {
      next.setIn(interval);
      add(event, message, cause);
    }
  }

  private void add(String event, String message, @Nullable Throwable cause) {
    executor.execute(() -> listeners.report(event, message, cause));
  }

  /** Waits briefly for those so far, since it may be an error listener that asks. */
  void awaitGiven() throws InterruptedException {
    CountDownLatch reached = new CountDownLatch(1);
    executor.execute(reached::countDown);
    if (!reached.await(1, SECONDS)) {
      Log.warn("The outbox has closed while an error listener is still running.");
    }
  }
}
