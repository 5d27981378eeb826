package dev.belfry.outbox;

import static java.util.concurrent.TimeUnit.MINUTES;

import java.sql.SQLException;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * What a worker does on the database each time that it has a connection: it renews its leases,
 * records those that have ended, and takes new ones. For the worker's thread.
 */
final class Rounds {
  /** How many leases may be held beyond the threads, by a worker that is fast enough for them. */
  private static final int MOST_AHEAD = 112;

  private static final int MOST_WAITING = 256;
  private static final Duration PERIOD = Duration.ofMillis(100);
  private static final long HANG_NANOS = MINUTES.toNanos(5);

  private final TableNames tables;
  private final Settings settings;
  private final Runners runners;
  private final Reports reports;
  private final Intake intake;
  private final String owner = UUID.randomUUID().toString();
  private final Queue<Lease> ended = new ConcurrentLinkedQueue<>();
  private final HeldLeases held = new HeldLeases();
  private final Map<Long, Lease> unsaved = new HashMap<>();
  private final LanesApart apart = new LanesApart();
  private final Alarm renewal = new Alarm();
  private final Alarm admission = new Alarm();
  private final Alarm takeover = new Alarm();
  private final Standstill newEvents;
  private final Standstill dueLanes;

  /** Whether the last renewal has failed, perhaps over a lane that somebody has locked. */
  private boolean renewalFailed;

  Rounds(Store store, Settings settings, Runners runners, Reports reports) {
    this.tables = store.tables();
    this.settings = settings;
    this.runners = runners;
    this.reports = reports;
    this.intake = new Intake(store);
    this.newEvents = new Standstill(settings.lease());
    this.dueLanes = new Standstill(settings.lease());
  }

  /** For any thread. */
  void end(Lease lease) {
    ended.add(lease);
  }

  boolean hasAnyToRecord() {
    return !ended.isEmpty();
  }

  /** For any thread. */
  int leases() {
    return held.size();
  }

  /** Leases may have run out only because the database was away. Their workers come first. */
  void afterAnOutage() {
    takeover.setIn(settings.lease().dividedBy(2));
  }

  /**
   * Does what there is to do, and tells whether there may be more at once.
   *
   * @param taking whether to take further events
   */
  boolean run(Session session, boolean taking) throws SQLException {
    return new Round(session, taking).run();
  }

  /** A worker holds little more than it has just shown that it can finish, so slow work spreads. */
  private int room() {
    int window = settings.threads() + Math.min(MOST_AHEAD, held.endedWithin(PERIOD.toNanos()));
    return window - held.size() + unsaved.size() + Math.min(MOST_WAITING, runners.waiting());
  }

  private final class Round {
    private final Session session;
    private final Lanes lanes;
    private final boolean taking;
    private boolean busy;

    Round(Session session, boolean taking) {
      this.session = session;
      this.lanes = new Lanes(session, tables, owner, settings);
      this.taking = taking;
    }

    boolean run() throws SQLException {
      if (renewal.isDue() && held.size() > 0) {
        renew();
      }
      for (Lease lease = ended.poll(); lease != null; lease = ended.poll()) {
        unsaved.put(lease.lane, lease);
      }
      List<Lease> batch =
          unsaved.values().stream().filter(lease -> !apart.has(lease.lane)).toList();
      if (!batch.isEmpty()) {
        together(batch.stream().map(lease -> lease.lane).toList(), () -> record(batch, false));
      }
      if (taking && room() > 0 && !apart.isFull()) {
        Set<Long> touched = new HashSet<>();
        together(touched, () -> takeAny(touched));
      }
      tryThoseApart();
      startSuspects();
      return busy;
    }

    /**
     * If a step fails, sets apart the lanes that it had come to. With none it is no lane's fault.
     */
    private void together(Collection<Long> touched, Session.Step step) throws SQLException {
      try {
        step.run();
      } catch (SQLException | RuntimeException | Error e) {
        apart.add(touched);
        if (session.isBroken() || touched.isEmpty()) {
          throw e;
        }
      }
    }

    private void tryThoseApart() throws SQLException {
      Alarm othersTurn = new Alarm();
      othersTurn.setIn(PERIOD);
      for (long lane : apart.due()) {
        if (othersTurn.isDue()) {
          return;
        }
        tryAlone(lane);
      }
    }

    private void tryAlone(long lane) throws SQLException {
      Lease lease = unsaved.get(lane);
      boolean again = apart.failuresOf(lane) > 0;
      try {
        lanes.checkFree(lane, lease == null ? List.of() : lease.tried());
        if (lease != null) {
          record(List.of(lease), again);
        } else if (taking) {
          String alone = " AND lane = " + lane;
          start(
              session.transaction(
                  () -> take(Intake.Outlook.ANYTHING, true, alone, new HashSet<>())));
        }
        apart.cameThrough(lane);
      } catch (SQLException | RuntimeException | Error e) {
        apart.failed(lane);
        if (again) {
          reports.keysHeldUp(apart.countFailed(), lane, e);
        }
        if (session.isBroken()) {
          throw e;
        }
      }
    }

    private void renew() throws SQLException {
      renewal.setIn(settings.lease().dividedBy(4));
      List<Lease> lost;
      try {
        lost = renewalFailed ? renewThoseThatCanBe() : lanes.renew(held.all(), true);
        renewalFailed = false;
      } catch (SQLException e) {
        if (session.isBroken()) {
          renewalFailed = true;
          renewal.setIn(Duration.ZERO);
          throw e;
        }
        lost = renewThoseThatCanBe();
      }
      lost.stream().filter(lease -> !unsaved.containsKey(lease.lane)).forEach(reports::leaseLost);
      held.eachTimeOlderThan(HANG_NANOS).stream()
          .filter(lease -> !unsaved.containsKey(lease.lane))
          .forEach(reports::hang);
    }

    private List<Lease> renewThoseThatCanBe() throws SQLException {
      // One whose lane itself is at fault would fail them all.
      List<Lease> sound =
          held.all().stream()
              .filter(lease -> !(apart.has(lease.lane) && unsaved.containsKey(lease.lane)))
              .toList();
      return sound.isEmpty() ? sound : lanes.renew(sound, false);
    }

    private void record(List<Lease> leases, boolean inAscii) throws SQLException {
      lanes.release(leases, inAscii);
      busy = true;
      for (Lease lease : leases) {
        unsaved.remove(lease.lane);
        held.remove(lease);
        reports.outcome(lease);
      }
    }

    private void takeAny(Set<Long> touched) throws SQLException {
      String among = apart.leftOut();
      start(
          session.transaction(
              () -> {
                Intake.Outlook outlook = intake.look(session, among);
                // While known lanes fill the window, their rows need no admission. New keys still
                // get theirs.
                boolean admit = outlook.newEvents() && (admission.isDue() || !outlook.dueLanes());
                return admit || outlook.dueLanes()
                    ? take(outlook, admit, among, touched)
                    : List.of();
              }));
      if (room() > 0) {
        admission.setIn(Duration.ZERO);
        if (intake.isBehind()) {
          touched.clear();
          session.commit(() -> intake.scout(session, among, touched));
        }
      }
    }

    private List<Lease> take(Intake.Outlook outlook, boolean admit, String among, Set<Long> touched)
        throws SQLException {
      if (admit) {
        busy |= intake.admit(session, outlook, among, touched);
        admission.setIn(PERIOD);
        if (newEvents.isAt(outlook.newFrom())) {
          reports.locked("Stored event " + outlook.newFrom());
        }
      }
      String free = takeover.isDue() ? "" : " AND owner IS NULL";
      int room = room();
      List<Lanes.Due> due =
          room > 0 ? lanes.lockDue(room, outlook.dueFrom(), among + free) : List.of();
      if (due.size() < room && outlook.dueLanes() && dueLanes.isAt(outlook.dueFrom())) {
        reports.locked("A row of " + tables.lanes());
      }
      due.forEach(each -> touched.add(each.lane()));
      return due.isEmpty() ? List.of() : lanes.claim(due, held.depthFor(due.size()));
    }

    private void start(List<Lease> leases) {
      for (Lease lease : leases) {
        busy = true;
        if (held.add(lease) && !lease.suspect) {
          runners.start(lease);
        }
      }
    }

    private void startSuspects() throws SQLException {
      for (Lease suspect = held.nextSuspect(); suspect != null; suspect = held.nextSuspect()) {
        StoredEvent first = runners.isStopping() ? null : suspect.next();
        if (first != null) {
          mark(first);
        }
        held.startSuspect(suspect, first != null);
        runners.start(suspect);
      }
    }

    /** One that cannot be marked is heard all the same, or the other suspects would wait. */
    private void mark(StoredEvent event) throws SQLException {
      try {
        lanes.noteStart(event);
      } catch (SQLException e) {
        if (session.isBroken()) {
          throw e;
        }
        reports.stall("The start of a stored event could not be recorded", e);
      }
    }
  }
}
