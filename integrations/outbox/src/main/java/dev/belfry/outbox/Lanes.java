package dev.belfry.outbox;

import static dev.belfry.outbox.Session.values;

import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The statements by which workers share the events out. Each key with events has one row in the
 * table of lanes, and a worker that holds its lease takes that key's events in order. So a key's
 * second row cannot overtake its first, and no query has to pass over the rows of a key that waits.
 *
 * <p>Emitters only insert, and never wait for a worker or for each other. A transaction locks
 * events before lanes, and lanes in ascending order.
 */
final class Lanes {
  /** The time of a lane whose first event is a dead letter. */
  static final long NEVER = Long.MAX_VALUE;

  private static final int LANES_PER_QUERY = 16;
  private static final String ONE_ROW = " WHERE lane = ? AND id = ?";

  private final Session session;
  private final TableNames tables;
  private final Batches batches;
  private final String owner;
  private final Settings settings;
  private final String now;

  Lanes(Session session, TableNames tables, String owner, Settings settings) {
    this.session = session;
    this.tables = tables;
    this.batches = new Batches(session, tables);
    this.owner = owner;
    this.settings = settings;
    this.now = session.dialect.now();
  }

  /** A lane that is locked and due. It is a suspect if its last lease has run out. */
  record Due(long lane, boolean suspect) {}

  /** Locks the lanes that have been due the longest, of those that fit a further condition. */
  List<Due> lockDue(int most, long dueFrom, String among) throws SQLException {
    return session.lockFirst(
        most,
        "lane, owner",
        tables.lanes(),
        "due_at >= ? AND due_at <= " + now + among,
        "due_at",
        row -> new Due(row.getLong(1), row.getString(2) != null),
        dueFrom);
  }

  /** Leases lanes that this transaction has locked, and reads so many events of each. */
  List<Lease> claim(List<Due> due, int depth) throws SQLException {
    long safeUntil = safeUntil();
    List<Long> lanes = due.stream().map(Due::lane).toList();
    extend(lanes);
    Map<Long, List<StoredEvent>> events =
        firstOf(lanes, StoredEvent.COLUMNS, depth, StoredEvent::read).stream()
            .sorted(Comparator.comparingLong(StoredEvent::id))
            .collect(Collectors.groupingBy(StoredEvent::lane));
    List<Lease> leases = new ArrayList<>();
    for (Due lane : due) {
      List<StoredEvent> read = events.getOrDefault(lane.lane, List.of());
      leases.add(new Lease(lane.lane, lane.suspect, readable(read, lane.suspect), safeUntil));
    }
    return leases;
  }

  /** Stops before a large message, unless it comes first. A suspect lane gives only its first. */
  private List<StoredEvent> readable(List<StoredEvent> events, boolean suspect)
      throws SQLException {
    if (events.isEmpty() || events.get(0).message() != null) {
      return events.stream()
          .limit(suspect ? 1 : events.size())
          .takeWhile(event -> event.message() != null)
          .toList();
    }
    StoredEvent first = events.get(0);
    return session.query(
        "SELECT message FROM " + tables.events() + ONE_ROW,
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
            + " FROM "
            + tables.events()
            + " WHERE lane = ? ORDER BY lane, id LIMIT "
            + each
            + ")";
    List<T> rows = new ArrayList<>();
    for (List<Long> some : Batches.inParts(lanes, LANES_PER_QUERY)) {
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
    batches.updateLanes(
        "owner = '" + owner + "', due_at = " + now + " + " + settings.lease().toMillis(), lanes);
  }

  /** Locks those of some lanes that are still this worker's. */
  private List<Long> lockOwn(Collection<Lease> leases, String waiting) throws SQLException {
    String lanes = Batches.list(leases, lease -> "" + lease.lane);
    return session.lock(
        "SELECT lane FROM "
            + batches.byKey(tables.lanes())
            + " WHERE lane IN ("
            + lanes
            + ") AND owner = ? ORDER BY lane FOR UPDATE"
            + waiting,
        owner);
  }

  /**
   * Renews leases, and returns those that it could not. They start no further event.
   *
   * @param patient whether to wait for a lane that somebody has locked, or to give it up
   */
  List<Lease> renew(Collection<Lease> leases, boolean patient) throws SQLException {
    long safeUntil = safeUntil();
    Set<Long> own =
        session.transaction(
            () -> {
              List<Long> lanes = lockOwn(leases, patient ? "" : " SKIP LOCKED");
              extend(lanes);
              return Set.copyOf(lanes);
            });
    leases.forEach(
        lease -> lease.holdUntil(own.contains(lease.lane) ? safeUntil : System.nanoTime()));
    return leases.stream().filter(lease -> !own.contains(lease.lane)).toList();
  }

  /** Throws at once if somebody has locked a lane, or one of some events of it. */
  void checkFree(long lane, List<StoredEvent> events) throws SQLException {
    session.commit(
        () -> {
          for (List<StoredEvent> some : Batches.inParts(events)) {
            session.lock(
                "SELECT id FROM "
                    + batches.byKey(tables.events())
                    + " WHERE lane = ? AND id IN ("
                    + Batches.list(some, event -> "" + event.id())
                    + ") FOR UPDATE NOWAIT",
                lane);
          }
          session.lock(
              "SELECT lane FROM " + tables.lanes() + " WHERE lane = ? FOR UPDATE NOWAIT", lane);
        });
  }

  /** Leaves a mark that stays if this process dies while the event's listeners run. */
  void noteStart(StoredEvent event) throws SQLException {
    session.transaction(
        () ->
            session.update(
                "UPDATE " + tables.events() + " SET unfinished = ?" + ONE_ROW,
                event.unfinished() + 1,
                event.lane(),
                event.id()));
  }

  /**
   * Records what has become of the events of some leases, and ends those. It can be repeated.
   *
   * @param inAscii whether to write text as a database of any encoding can store it
   */
  void release(List<Lease> leases, boolean inAscii) throws SQLException {
    List<StoredEvent> heard = leases.stream().flatMap(lease -> lease.heard().stream()).toList();
    List<FailedAttempt> attempts =
        leases.stream().flatMap(lease -> Stream.ofNullable(lease.attempt())).toList();
    session.commit(
        () -> {
          if (settings.keepFinished() != null) {
            batches.copyToFinished(heard);
          }
          batches.deleteEvents(heard);
          note(attempts, inAscii);
          free(lockOwn(leases, ""), leases);
        });
  }

  private void note(List<FailedAttempt> attempts, boolean inAscii) throws SQLException {
    session.batch(
        "UPDATE "
            + tables.events()
            + " SET state = GREATEST(state, ?), failures = ?, unfinished = 0, offers = ?, finished_listeners = ?, problem = ?"
            + ONE_ROW,
        attempts,
        each ->
            values(
                each.isDead() ? 2 : 0,
                each.failures(),
                each.offers(),
                StoredEvent.join(each.finished(), inAscii),
                Texts.shortened(
                    inAscii ? Texts.inAscii(each.problem(), "\\u") : each.problem(),
                    Texts.LONGEST_PROBLEM),
                each.event().lane(),
                each.event().id()));
  }

  /**
   * The lanes are locked before their first rows are read. So whoever admits, retries or discards a
   * row either comes first and is seen here, or comes after and finds the lane as it is left. A
   * busy lane is left due unread, since its next lease will look anyway.
   */
  private void free(List<Long> lanes, List<Lease> leases) throws SQLException {
    Map<Long, Long> pauses = new HashMap<>();
    Set<Long> empty = new HashSet<>(lanes);
    Map<String, List<Long>> byTime = new HashMap<>();
    for (Lease lease : leases) {
      FailedAttempt attempt = lease.attempt();
      if (attempt != null) {
        pauses.put(
            lease.lane, Objects.requireNonNullElse(attempt.pause(), Duration.ZERO).toMillis());
      } else if (lease.heard().size() >= HeldLeases.LEAST_DEPTH && empty.remove(lease.lane)) {
        byTime.computeIfAbsent(now, first -> new ArrayList<>()).add(lease.lane);
      }
    }
    for (Map.Entry<Long, Boolean> isDead :
        firstOf(
            List.copyOf(empty),
            "lane, state",
            1,
            row -> Map.entry(row.getLong(1), row.getInt(2) == 2))) {
      long lane = isDead.getKey();
      String time = isDead.getValue() ? "" + NEVER : now + " + " + pauses.getOrDefault(lane, 0L);
      byTime.computeIfAbsent(time, first -> new ArrayList<>()).add(lane);
      empty.remove(lane);
    }
    batches.delete(tables.lanes(), "lane", List.copyOf(empty));
    for (Map.Entry<String, List<Long>> alike : byTime.entrySet()) {
      batches.updateLanes("owner = NULL, due_at = " + alike.getKey(), alike.getValue());
    }
  }

  /** Has lanes looked at again, as when this transaction has retried or discarded a dead letter. */
  static void wake(Session session, TableNames tables, List<Long> lanes) throws SQLException {
    Batches batches = new Batches(session, tables);
    batches.openLanes(lanes);
    batches.updateLanes(
        "due_at = CASE WHEN owner IS NULL THEN " + session.dialect.now() + " ELSE due_at END",
        lanes);
  }
}
