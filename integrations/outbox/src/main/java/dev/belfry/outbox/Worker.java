package dev.belfry.outbox;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.belfry.support.Daemons;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Delivers an outbox's events in this process. Its one thread does all the work on the database, on
 * one connection and in batches, while the {@link Runners} call the listeners.
 */
final class Worker {
  /** How many leases may be held beyond the threads, by a worker that is fast enough for them. */
  private static final int MOST_AHEAD = 112;

  private static final int MOST_WAITING = 256;
  private static final long PERIOD_NANOS = MILLISECONDS.toNanos(100);
  private static final long SHORTEST_PAUSE_NANOS = MILLISECONDS.toNanos(2);
  private static final long HANG_NANOS = MINUTES.toNanos(5);

  private final DataSource source;
  private final Listeners listeners;
  private final Settings settings;
  private final Runners runners;
  private final Reports reports;
  private final String owner = UUID.randomUUID().toString();
  private final Thread thread = Daemons.inheriting("belfry-outbox").newThread(this::run);
  private final Queue<Lease> ended = new ConcurrentLinkedQueue<>();
  private volatile boolean expectsWork;
  private volatile @Nullable Long closeBy;

  // For the worker's own thread.
  private final HeldLeases held = new HeldLeases();
  private final List<Lease> unsaved = new ArrayList<>();
  private final Alarm renewal = new Alarm();
  private final Alarm admission = new Alarm();
  private final Alarm purge = new Alarm();
  private final Alarm takeover = new Alarm();
  private final Alarm deafness = new Alarm();
  private long pause = SHORTEST_PAUSE_NANOS;

  Worker(DataSource source, Listeners listeners, Settings settings) {
    this.source = source;
    this.listeners = listeners;
    this.settings = settings;
    this.reports = new Reports(listeners);
    this.runners =
        new Runners(
            listeners,
            settings.threads(),
            lease -> {
              ended.add(lease);
              LockSupport.unpark(thread);
            },
            () -> LockSupport.unpark(thread));
  }

  void start() {
    thread.start();
  }

  /** Says that this process has stored an event. Its commit is not seen, but is likely soon. */
  void expectWork() {
    if (!expectsWork) {
      expectsWork = true;
      LockSupport.unpark(thread);
    }
  }

  private void run() {
    boolean reported = false;
    deafness.setIn(settings.lease());
    for (int failures = 0; !isOver(); ) {
      try (Session session = new Session(source, settings.lease())) {
        session.giveUpAfter(settings.lease().plusSeconds(30));
        Lanes lanes = new Lanes(session, owner, settings);
        if (failures > 0) {
          // Leases may have run out only because the database was away. Their workers come first.
          takeover.setIn(settings.lease().dividedBy(2));
        }
        while (!isOver()) {
          boolean busy = cycle(lanes);
          failures = 0;
          reported = false;
          rest(busy);
        }
      } catch (SQLException | RuntimeException | Error e) {
        if (!reported) {
          reports.add(
              "outbox",
              "Delivery from the outbox is held up, and will be tried again: " + e.getMessage(),
              e);
        }
        reported = true;
        sleep(
            Math.min(
                MILLISECONDS.toNanos(50L << Math.min(failures++, 4)),
                settings.lease().toNanos() / 8));
      }
    }
    runners.shutDown();
    if (!held.isEmpty()) {
      reports.add(
          "outbox",
          "The outbox was closed before the events of "
              + held.size()
              + " keys were settled. They will be delivered again when their lease has run out.",
          null);
    }
  }

  private boolean isOver() {
    Long deadline = closeBy;
    return deadline != null && (held.isEmpty() || System.nanoTime() - deadline >= 0);
  }

  /** Does what there is to do, and tells whether there may be more at once. */
  private boolean cycle(Lanes lanes) throws SQLException {
    if (renewal.isDue() && !held.isEmpty()) {
      lanes.renew(held.all());
      renewal.setIn(settings.lease().dividedBy(4));
      held.newlyOlderThan(HANG_NANOS).forEach(this::reportHang);
    }
    boolean busy = save(lanes);
    int room = room();
    if (isReady() && room > 0 && closeBy == null) {
      busy |= claim(lanes, room);
    }
    for (Lease suspect = held.nextSuspect(); suspect != null; suspect = held.nextSuspect()) {
      StoredEvent first = closeBy == null ? suspect.next() : null;
      if (first != null) {
        lanes.noteStart(first);
      }
      held.startSuspect(suspect, first != null);
      runners.start(suspect);
    }
    Duration keep = settings.keepFinished();
    if (keep != null && purge.isDue() && !lanes.purge(keep)) {
      purge.setIn(
          Collections.min(List.of(keep.plus(settings.pollInterval()), Duration.ofMinutes(1))));
    }
    return busy;
  }

  /**
   * Warns once if events are left in the table for a whole lease, because nobody would hear them.
   */
  private boolean isReady() {
    boolean ready = listeners.areReady();
    if (ready) {
      deafness.setIn(settings.lease());
    } else if (deafness.isDue()) {
      Listeners.warn(
          "The outbox is started, but its bus is closed or paused, or has no listener for its events. They stay in the table.");
      deafness.setIn(Duration.ofDays(3650));
    }
    return ready;
  }

  private boolean save(Lanes lanes) throws SQLException {
    for (Lease lease = ended.poll(); lease != null; lease = ended.poll()) {
      unsaved.add(lease);
    }
    if (unsaved.isEmpty()) {
      return false;
    }
    lanes.release(unsaved);
    List<Lease> saved = List.copyOf(unsaved);
    unsaved.clear();
    saved.forEach(held::remove);
    saved.stream()
        .flatMap(lease -> Stream.ofNullable(lease.attempt()))
        .filter(FailedAttempt::isDead)
        .forEach(this::reportDead);
    return true;
  }

  /** A worker holds little more than it has just shown that it can finish, so slow work spreads. */
  private int room() {
    int window = settings.threads() + Math.min(MOST_AHEAD, held.endedWithin(PERIOD_NANOS));
    return window - held.size() + Math.min(MOST_WAITING, runners.waiting());
  }

  private boolean claim(Lanes lanes, int room) throws SQLException {
    boolean admitted = false;
    // While known lanes fill the window, their rows need no admission. New keys still get theirs.
    if (admission.isDue()) {
      Lanes.Outlook outlook = lanes.look();
      admitted = outlook.newEvents();
      if (admitted) {
        lanes.admit();
      } else if (!outlook.dueLanes()) {
        return false;
      }
      admission.setIn(Duration.ofNanos(PERIOD_NANOS));
    }
    List<Lease> leases = lanes.claim(room, takeover.isDue());
    if (leases.size() < room) {
      admission.setIn(Duration.ZERO);
    }
    for (Lease lease : leases) {
      if (held.add(lease) && !lease.suspect) {
        runners.start(lease);
      }
    }
    return !leases.isEmpty() || admitted;
  }

  /** Looks again soon after there was work, and ever more seldom while there is none. */
  private void rest(boolean busy) {
    boolean expected = expectsWork;
    expectsWork = false;
    long longest = Math.min(settings.pollInterval().toNanos(), settings.lease().toNanos() / 4);
    pause = busy || expected ? SHORTEST_PAUSE_NANOS : Math.min(pause * 2, longest);
    if (expected && !busy) {
      sleep(pause); // Not woken by each further emit of a long transaction.
    } else if (ended.isEmpty() && !isOver()) {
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

  private void reportDead(FailedAttempt attempt) {
    StoredEvent event = attempt.event();
    reports.add(
        event.name(),
        "Stored event "
            + event.id()
            + " "
            + attempt.problem()
            + ". It is a dead letter, and later events of its key wait until it is retried or discarded.",
        attempt.cause());
  }

  private void reportHang(Lease lease) {
    lease.events.stream()
        .findFirst()
        .ifPresent(
            event ->
                reports.add(
                    event.name(),
                    "The listeners of stored event "
                        + event.id()
                        + ", or of the next of its key, have not finished in 5 minutes.",
                    null));
  }

  /** Starts no further event, and waits until those under way are settled or the time is up. */
  void close() {
    runners.stop();
    // Even with no time for listeners, what they have finished should be recorded.
    Duration limit = settings.closeTimeout().plusMillis(200);
    closeBy = System.nanoTime() + limit.toNanos();
    LockSupport.unpark(thread);
    if (!runners.runsHere()) {
      try {
        thread.join(limit.plusSeconds(1).toMillis());
        reports.awaitGiven();
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
