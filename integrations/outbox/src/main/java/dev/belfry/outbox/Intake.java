package dev.belfry.outbox;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/**
 * Finds new events and gives them their lanes. It finds them by their state and not by their
 * number, since numbers do not commit in order. For one thread.
 */
final class Intake {
  private static final int ADMITTED_AT_ONCE = 1000;
  private static final int SCOUTED_AT_ONCE = 50_000;

  /** A look that takes longer has had to pass over dead rows, which a long snapshot keeps. */
  private static final Duration SLOW = Duration.ofMillis(5);

  private static final Duration LONGEST_BETWEEN_WHOLE_LOOKS = Duration.ofSeconds(2);

  /** How long after its time was set a lane usually has committed. */
  private static final long COMMIT_MILLIS = 500;

  private final TableNames tables;
  private final String now;

  // Where the last look found work. Only a late commit can add any before that.
  private long newFrom = Long.MIN_VALUE;
  private long dueFrom = Long.MIN_VALUE;
  private final Alarm wholeLook = new Alarm();

  private long scoutedTo = Long.MIN_VALUE;
  private boolean behind;

  Intake(Store store) {
    this.tables = store.tables();
    this.now = store.dialect().now();
  }

  /** What there is to do, and from where in each index. */
  record Outlook(boolean newEvents, long newFrom, boolean dueLanes, long dueFrom) {
    static final Outlook ANYTHING = new Outlook(true, Long.MIN_VALUE, true, Long.MIN_VALUE);
  }

  /**
   * Takes the one query that an idle worker repeats, which reads the start of two indexes. While
   * that is slow it gets a tenth of the time, and the looks between go on from the last.
   *
   * @param among a further condition on the lane
   */
  Outlook look(Session session, String among) throws SQLException {
    boolean whole = wholeLook.isDue();
    long start = System.nanoTime();
    Outlook outlook =
        session
            .query(
                "SELECT (SELECT id FROM "
                    + tables.events()
                    + " WHERE state = 0 AND id >= ?"
                    + among
                    + " ORDER BY state, id LIMIT 1), (SELECT due_at FROM "
                    + tables.lanes()
                    + " WHERE due_at >= ? AND due_at <= "
                    + now
                    + among
                    + " ORDER BY due_at LIMIT 1), "
                    + now,
                this::read,
                whole ? Long.MIN_VALUE : newFrom,
                whole ? Long.MIN_VALUE : dueFrom)
            .get(0);
    Duration taken = Duration.ofNanos(System.nanoTime() - start);
    if (whole && taken.compareTo(SLOW) > 0) {
      wholeLook.setIn(
          Collections.min(List.of(taken.multipliedBy(10), LONGEST_BETWEEN_WHOLE_LOOKS)));
    }
    newFrom = outlook.newFrom;
    dueFrom = outlook.dueFrom;
    behind &= outlook.newEvents;
    return outlook;
  }

  private Outlook read(ResultSet row) throws SQLException {
    boolean newEvents = row.getObject(1) != null;
    boolean dueLanes = row.getObject(2) != null;
    long lately = row.getLong(3) - COMMIT_MILLIS;
    return new Outlook(
        newEvents,
        newEvents ? row.getLong(1) : newFrom,
        dueLanes,
        dueLanes ? Math.min(row.getLong(2), lately) : lately);
  }

  /**
   * Gives the oldest new events their lanes, and tells whether it could lock any.
   *
   * @param touched is told which lanes those are before anything is changed
   */
  boolean admit(Session session, Outlook outlook, String among, Set<Long> touched)
      throws SQLException {
    List<Batches.Row> rows =
        session.lockFirst(
            ADMITTED_AT_ONCE,
            "lane, id",
            tables.events(),
            "state = 0 AND id >= ?" + among,
            "state, id",
            row -> new Batches.Row(row.getLong(1), row.getLong(2)),
            outlook.newFrom);
    List<Long> lanes = rows.stream().map(Batches.Row::lane).toList();
    touched.addAll(lanes);
    Batches batches = new Batches(session, tables);
    batches.updateEvents("state = 1", rows);
    batches.openLanes(lanes);
    behind = rows.size() == ADMITTED_AT_ONCE;
    scoutedTo = behind ? Math.max(scoutedTo, rows.get(rows.size() - 1).id()) : Long.MIN_VALUE;
    return !rows.isEmpty();
  }

  /** Tells whether more new events are waiting than were admitted at once. */
  boolean isBehind() {
    return behind;
  }

  /**
   * Opens the lanes of events that are far from being admitted, so that they need not wait behind a
   * burst of a few keys. Reading a row costs a small part of what changing it does.
   */
  void scout(Session session, String among, Set<Long> touched) throws SQLException {
    record Found(long lane, long first, long last) {}
    List<Found> found =
        session.query(
            "SELECT lane, MIN(id), MAX(id) FROM (SELECT lane, id FROM "
                + tables.events()
                + " WHERE state = 0 AND id > ?"
                + among
                + " ORDER BY state, id LIMIT "
                + SCOUTED_AT_ONCE
                + ") ahead GROUP BY lane ORDER BY 2 LIMIT "
                + ADMITTED_AT_ONCE,
            row -> new Found(row.getLong(1), row.getLong(2), row.getLong(3)),
            scoutedTo);
    List<Long> lanes = found.stream().map(Found::lane).toList();
    touched.addAll(lanes);
    new Batches(session, tables).openLanes(lanes);
    scoutedTo =
        found.stream()
            .mapToLong(found.size() < ADMITTED_AT_ONCE ? Found::last : Found::first)
            .max()
            .orElse(scoutedTo);
  }
}
