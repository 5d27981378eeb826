package dev.belfry.outbox;

import static dev.belfry.outbox.Session.values;

import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The statements by which workers share the events out. Each key with events has one row in the
 * table of lanes, and a worker that holds its lease takes that key's events in order. So a key's
 * second row cannot overtake its first, and no query has to pass over the rows of a key that waits.
 *
 * <p>Emitters only insert, and never wait for a worker or for each other. Workers find new rows by
 * their state and not by their number, since numbers do not commit in order. A transaction locks
 * events before lanes, and lanes in ascending order.
 */
final class Lanes {
  private static final int ADMITTED_AT_ONCE = 1000;
  private static final int EVENTS_PER_LEASE = 32;
  private static final int LANES_PER_QUERY = 16;

  /** The time of a lane whose first event is a dead letter. */
  private static final long NEVER = Long.MAX_VALUE;

  private static final String ONE_ROW = " WHERE lane = ? AND id = ?";

  private final Session session;
  private final String owner;
  private final Settings settings;
  private final String now;

  Lanes(Session session, String owner, Settings settings) {
    this.session = session;
    this.owner = owner;
    this.settings = settings;
    this.now = session.dialect.now;
  }

  /** What there is to do. */
  record Outlook(boolean newEvents, boolean dueLanes) {}

  /** Takes the one query that an idle worker repeats. It reads the start of two indexes. */
  Outlook look() throws SQLException {
    return session
        .query(
            "SELECT (SELECT state FROM belfry_outbox WHERE state = 0 ORDER BY state, id LIMIT 1),"
                + " (SELECT due_at FROM belfry_outbox_lanes ORDER BY due_at LIMIT 1) - "
                + now,
            row ->
                new Outlook(
                    row.getObject(1) != null, row.getObject(2) != null && row.getLong(2) <= 0))
        .get(0);
  }

  /** Gives the oldest new events their lanes. */
  void admit() throws SQLException {
    session.transaction(
        () -> {
          List<Map.Entry<Long, Long>> rows =
              session.lockFirst(
                  ADMITTED_AT_ONCE,
                  "lane, id",
                  "belfry_outbox",
                  "state = 0",
                  "state, id",
                  row -> Map.entry(row.getLong(1), row.getLong(2)));
          session.batch(
              "UPDATE belfry_outbox SET state = 1" + ONE_ROW,
              rows,
              row -> values(row.getKey(), row.getValue()));
          session.batch(
              session.dialect.openLane,
              rows.stream().map(Map.Entry::getKey).distinct().sorted().toList(),
              lane -> values(lane));
          return true;
        });
  }

  /**
   * Leases the lanes that have been due the longest, and reads their next events.
   *
   * @param takeOver whether to take lanes whose lease has run out too
   */
  List<Lease> claim(int most, boolean takeOver) throws SQLException {
    return session.transaction(
        () -> {
          long safeUntil = safeUntil();
          List<Map.Entry<Long, Boolean>> due =
              session.lockFirst(
                  most,
                  "lane, owner",
                  "belfry_outbox_lanes",
                  "due_at <= " + now + (takeOver ? "" : " AND owner IS NULL"),
                  "due_at",
                  row -> Map.entry(row.getLong(1), row.getString(2) != null));
          List<Long> lanes = due.stream().map(Map.Entry::getKey).toList();
          extend(lanes);
          Map<Long, List<StoredEvent>> events =
              firstOf(lanes, StoredEvent.COLUMNS, EVENTS_PER_LEASE, StoredEvent::read).stream()
                  .sorted(Comparator.comparingLong(StoredEvent::id))
                  .collect(Collectors.groupingBy(StoredEvent::lane));
          List<Lease> leases = new ArrayList<>();
          for (Map.Entry<Long, Boolean> lane : due) {
            leases.add(
                new Lease(
                    lane.getKey(),
                    lane.getValue(),
                    readable(events.getOrDefault(lane.getKey(), List.of()), lane.getValue()),
                    safeUntil));
          }
          return leases;
        });
  }

  /** Stops before a large message, unless it comes first. A suspect lane gives only its first. */
  private List<StoredEvent> readable(List<StoredEvent> events, boolean suspect)
      throws SQLException {
    if (events.isEmpty() || events.get(0).message() != null) {
      return events.stream()
          .limit(suspect ? 1 : EVENTS_PER_LEASE)
          .takeWhile(event -> event.message() != null)
          .toList();
    }
    StoredEvent first = events.get(0);
    return session.query(
        "SELECT message FROM belfry_outbox" + ONE_ROW,
        row -> first.withMessage(row.getString(1)),
        first.lane(),
        first.id());
  }

  /** Reads the first rows of each lane, with a query for several lanes at once. */
  private <T> List<T> firstOf(List<Long> lanes, String columns, int each, Session.Reader<T> reader)
      throws SQLException {
    String one =
        "(SELECT "
            + columns
            + " FROM belfry_outbox WHERE lane = ? ORDER BY lane, id LIMIT "
            + each
            + ")";
    List<T> rows = new ArrayList<>();
    for (int from = 0; from < lanes.size(); from += LANES_PER_QUERY) {
      List<Long> some = lanes.subList(from, Math.min(from + LANES_PER_QUERY, lanes.size()));
      rows.addAll(
          session.query(
              String.join(" UNION ALL ", Collections.nCopies(some.size(), one)),
              reader,
              some.toArray()));
    }
    return rows;
  }

  /** Taken before the database sets the lease's end, and a little short of its length. */
  private long safeUntil() {
    return System.nanoTime() + settings.lease().toNanos() / 10 * 9;
  }

  private void extend(List<Long> lanes) throws SQLException {
    session.batch(
        "UPDATE belfry_outbox_lanes SET owner = ?, due_at = " + now + " + ? WHERE lane = ?",
        lanes,
        lane -> values(owner, settings.lease().toMillis(), lane));
  }

  /** Locks those of some lanes that are still this worker's. */
  private List<Long> lockOwn(Collection<Lease> leases) throws SQLException {
    String lanes =
        leases.stream().map(lease -> Long.toString(lease.lane)).collect(Collectors.joining(", "));
    return session.numbers(
        "SELECT lane FROM belfry_outbox_lanes WHERE lane IN ("
            + lanes
            + ") AND owner = ? ORDER BY lane FOR UPDATE",
        owner);
  }

  /** Renews leases. One that another worker has taken starts no further event. */
  void renew(Collection<Lease> leases) throws SQLException {
    long safeUntil = safeUntil();
    Set<Long> own =
        session.transaction(
            () -> {
              List<Long> lanes = lockOwn(leases);
              extend(lanes);
              return Set.copyOf(lanes);
            });
    leases.forEach(
        lease -> lease.holdUntil(own.contains(lease.lane) ? safeUntil : System.nanoTime()));
  }

  /** Leaves a mark that stays if this process dies while the event's listeners run. */
  void noteStart(StoredEvent event) throws SQLException {
    session.update(
        "UPDATE belfry_outbox SET unfinished = ?" + ONE_ROW,
        event.unfinished() + 1,
        event.lane(),
        event.id());
  }

  /** Records what has become of the events of some leases, and ends those. It can be repeated. */
  void release(List<Lease> leases) throws SQLException {
    List<StoredEvent> heard = leases.stream().flatMap(lease -> lease.heard().stream()).toList();
    List<FailedAttempt> attempts =
        leases.stream().flatMap(lease -> Stream.ofNullable(lease.attempt())).toList();
    session.transaction(
        () -> {
          remove(heard);
          session.batch(
              "UPDATE belfry_outbox SET state = GREATEST(state, ?), failures = ?, unfinished = 0, offers = ?, finished_listeners = ?, problem = ?"
                  + ONE_ROW,
              attempts,
              each ->
                  values(
                      each.isDead() ? 2 : 0,
                      each.failures(),
                      each.offers(),
                      StoredEvent.join(each.finished()),
                      each.problem(),
                      each.event().lane(),
                      each.event().id()));
          free(lockOwn(leases), attempts);
          return true;
        });
  }

  private void remove(List<StoredEvent> heard) throws SQLException {
    Function<StoredEvent, @Nullable Object[]> row = event -> values(event.lane(), event.id());
    if (settings.keepFinished() != null) {
      session.batch(
          "INSERT INTO belfry_outbox_finished (id, event_name, event_key, message, stored_at) SELECT id, event_name, event_key, message, stored_at FROM belfry_outbox"
              + ONE_ROW,
          heard,
          row);
    }
    session.batch("DELETE FROM belfry_outbox" + ONE_ROW, heard, row);
  }

  /**
   * The lanes are locked before their first rows are read. So whoever admits, retries or discards a
   * row either comes first and is seen here, or comes after and finds the lane as it is left.
   */
  private void free(List<Long> lanes, List<FailedAttempt> attempts) throws SQLException {
    Map<Long, Long> pauses = new HashMap<>();
    attempts.forEach(
        each ->
            pauses.put(
                each.event().lane(),
                Objects.requireNonNullElse(each.pause(), Duration.ZERO).toMillis()));
    Map<Long, Boolean> isDead = new HashMap<>();
    firstOf(lanes, "lane, state", 1, row -> Map.entry(row.getLong(1), row.getInt(2) == 2))
        .forEach(first -> isDead.put(first.getKey(), first.getValue()));
    session.batch(
        "DELETE FROM belfry_outbox_lanes WHERE lane = ?",
        lanes.stream().filter(lane -> !isDead.containsKey(lane)).toList(),
        lane -> values(lane));
    session.batch(
        "UPDATE belfry_outbox_lanes SET owner = NULL, due_at = GREATEST("
            + now
            + " + ?, ?) WHERE lane = ?",
        isDead.entrySet(),
        lane ->
            values(
                pauses.getOrDefault(lane.getKey(), 0L),
                lane.getValue() ? NEVER : 0,
                lane.getKey()));
  }

  /**
   * Has a lane looked at again, whose dead letter has been retried or discarded in this
   * transaction.
   */
  static void wake(Session session, long lane) throws SQLException {
    session.update(session.dialect.openLane, lane);
    session.update(
        "UPDATE belfry_outbox_lanes SET due_at = "
            + session.dialect.now
            + " WHERE lane = ? AND owner IS NULL",
        lane);
  }

  /**
   * Removes some finished events that have been kept long enough, and tells whether there were any.
   */
  boolean purge(Duration keptFor) throws SQLException {
    return session.transaction(
        () -> {
          List<Long> old =
              session.lockFirst(
                  ADMITTED_AT_ONCE,
                  "id",
                  "belfry_outbox_finished",
                  "finished_at <= " + now + " - " + keptFor.toMillis(),
                  "finished_at",
                  row -> row.getLong(1));
          session.batch("DELETE FROM belfry_outbox_finished WHERE id = ?", old, id -> values(id));
          return !old.isEmpty();
        });
  }
}
