package dev.belfry.outbox;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.belfry.support.Daemons;
import java.sql.SQLException;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Delivers an outbox's events in this process. Its one thread does all the work on the database, in
 * {@link Rounds}, while the {@link Runners} call the listeners.
 */
final class Worker {
  private static final long SHORTEST_PAUSE_NANOS = MILLISECONDS.toNanos(2);
  private static final String HELD_UP =
      "Delivery from the outbox is held up, and will be tried again";

  private final Listeners listeners;
  private final Settings settings;
  private final Visits visits;
  private final Runners runners;
  private final Reports reports;
  private final Rounds rounds;
  private final Chores chores;
  private final Thread thread = Daemons.inheriting("belfry-outbox").newThread(this::run);
  private volatile boolean expectsWork;
  private volatile boolean idle;
  private volatile @Nullable Long closeBy;

  // For the worker's own thread.
  private final Alarm deafness = new Alarm();
  private long pause = SHORTEST_PAUSE_NANOS;
  private int failures;

  Worker(Store store, Listeners listeners, Settings settings) {
    this.listeners = listeners;
    this.settings = settings;
    this.visits = new Visits(store, settings.lease());
    this.reports = new Reports(listeners, settings.lease());
    this.runners =
        new Runners(listeners, settings.threads(), this::end, () -> LockSupport.unpark(thread));
    this.rounds = new Rounds(store, settings, runners, reports);
    this.chores = new Chores(store.tables(), settings, reports);
  }

  void start() {
    thread.start();
  }

  private void end(Lease lease) {
    rounds.end(lease);
    LockSupport.unpark(thread);
  }

  /** Says that this process has stored an event. Its commit is not seen, but is likely soon. */
  void expectWork() {
    if (!expectsWork) {
      expectsWork = true;
      LockSupport.unpark(thread);
    }
  }

  private void run() {
    deafness.setIn(settings.lease());
    try (visits) {
      while (!isOver()) {
        tryARound();
      }
    } catch (SQLException e) {
      Log.warn("The outbox's connection could not be closed.", e);
    }
    runners.shutDown();
    if (rounds.leases() > 0) {
      reports.closedEarly(rounds.leases());
    }
  }

  private void tryARound() {
    idle = runners.isStopping() && rounds.leases() == 0;
    if (idle) {
      LockSupport.parkNanos(MILLISECONDS.toNanos(100));
      return;
    }
    try {
      boolean busy = visits.make(this::round);
      failures = 0;
      reports.over(HELD_UP);
      rest(busy);
    } catch (SQLException | RuntimeException | Error e) {
      if (closeBy == null || rounds.leases() > 0) {
        reports.stall(HELD_UP, e);
      }
      sleep(
          Math.min(
              MILLISECONDS.toNanos(50L << Math.min(failures++, 4)),
              settings.lease().toNanos() / 8));
    }
  }

  private boolean round(Session session) throws SQLException {
    if (failures > 0) {
      rounds.afterAnOutage();
    }
    boolean open = !runners.isStopping();
    boolean busy = rounds.run(session, open && isReady());
    if (open) {
      chores.run(session);
    }
    return busy;
  }

  private boolean isOver() {
    Long deadline = closeBy;
    return deadline != null && (rounds.leases() == 0 || System.nanoTime() - deadline >= 0);
  }

  /** Warns if events are left in the table for a whole lease, because nobody would hear them. */
  private boolean isReady() {
    boolean ready = listeners.areReady();
    if (ready) {
      deafness.setIn(settings.lease());
    } else if (deafness.isDue()) {
      Log.warn(
          "The outbox is started, but its bus is closed or paused, or has no listener for its events. They stay in the table.");
      deafness.setIn(settings.lease().plusMinutes(1));
    }
    return ready;
  }

  /** Looks again soon after there was work, and ever more seldom while there is none. */
  private void rest(boolean busy) {
    boolean expected = expectsWork;
    expectsWork = false;
    long longest = Math.min(settings.pollInterval().toNanos(), settings.lease().toNanos() / 4);
    pause = busy || expected ? SHORTEST_PAUSE_NANOS : Math.min(pause * 2, longest);
    if (expected && !busy) {
      sleep(pause); // Not woken by each further emit of a long transaction.
    } else if (!rounds.hasAnyToRecord() && !isOver()) {
      LockSupport.parkNanos(pause);
    }
    Thread.interrupted(); // One would keep this thread from ever parking.
  }

  private static void sleep(long nanos) {
    try {
      NANOSECONDS.sleep(nanos);
    } catch (InterruptedException ignored) {
      // This thread is ended by its deadline.
    }
  }

  /** Like {@link #close}, but the thread stays, and leaves the database alone. */
  void pause() {
    runners.stop();
    long deadline = System.nanoTime() + settings.closeTimeout().plusMillis(200).toNanos();
    LockSupport.unpark(thread);
    while (thread.isAlive()
        && !runners.runsHere()
        && !Thread.currentThread().isInterrupted()
        && System.nanoTime() - deadline < 0
        && !((idle || visits.isBorrowing()) && rounds.leases() == 0)) {
      LockSupport.parkNanos(SHORTEST_PAUSE_NANOS);
    }
  }

  synchronized void resume() {
    if (closeBy == null) {
      runners.goOn();
      LockSupport.unpark(thread);
    }
  }

  /** Starts no further event, and waits until those under way are settled or the time is up. */
  void close() {
    // Even with no time for listeners, what they have finished should be recorded.
    long deadline = System.nanoTime() + settings.closeTimeout().plusMillis(200).toNanos();
    synchronized (this) {
      runners.stop();
      closeBy = deadline;
    }
    LockSupport.unpark(thread);
    if (!runners.runsHere()) {
      try {
        awaitTheEnd(deadline + MILLISECONDS.toNanos(1000));
        reports.awaitGiven();
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** A worker with nothing to record need not get the connection that the caller may be holding. */
  private void awaitTheEnd(long deadline) throws InterruptedException {
    do {
      thread.join(200);
    } while (thread.isAlive()
        && System.nanoTime() - deadline < 0
        && !(visits.isBorrowing() && rounds.leases() == 0));
  }
}
