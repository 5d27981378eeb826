package dev.belfry.outbox;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** What an operator asks of the tables. Each call borrows a connection. */
final class Operations {
  private static final int PAGE = 20;

  private final Store store;
  private final String events;

  Operations(Store store) {
    this.store = store;
    this.events = store.tables().events();
  }

  Backlog backlog() {
    String count =
        "SELECT COUNT(CASE WHEN state <> 2 THEN 1 END), "
            + store.dialect().now()
            + " - MIN(CASE WHEN state <> 2 THEN stored_at END), COUNT(CASE WHEN state = 2 THEN 1 END) FROM "
            + events;
    return store.borrow(
        "The backlog cannot be read",
        session -> session.scan(() -> session.query(count, Operations::readBacklog)).get(0));
  }

  private static Backlog readBacklog(ResultSet row) throws SQLException {
    return new Backlog(
        row.getLong(1), Duration.ofMillis(Math.max(0, row.getLong(2))), row.getLong(3));
  }

  /**
   * Reads them in pages, by their numbers, so that one which is retried and dies again is listed
   * once.
   */
  Stream<DeadLetter> deadLetters() {
    return Stream.iterate(
            page(0),
            page -> !page.isEmpty(),
            page -> page.size() < PAGE ? List.of() : page(page.get(PAGE - 1).id()))
        .flatMap(List::stream);
  }

  private List<DeadLetter> page(long after) {
    String select =
        "SELECT id, event_name, event_key, message, problem, stored_at FROM "
            + events
            + " WHERE state = 2 AND id > ? ORDER BY state, id LIMIT "
            + PAGE;
    return store.borrow(
        "The dead letters cannot be read",
        session -> session.transaction(() -> session.query(select, Operations::readLetter, after)));
  }

  private static DeadLetter readLetter(ResultSet row) throws SQLException {
    return new DeadLetter(
        row.getLong(1),
        row.getString(2),
        Optional.ofNullable(row.getString(3)),
        row.getString(4),
        Objects.toString(row.getString(5), ""),
        Instant.ofEpochMilli(row.getLong(6)));
  }

  boolean retry(DeadLetter letter) {
    return settle(
        letter,
        "UPDATE " + events + " SET state = 1, failures = 0, unfinished = 0, offers = 0",
        "retried");
  }

  boolean discard(DeadLetter letter) {
    return settle(letter, "DELETE FROM " + events, "discarded");
  }

  private boolean settle(DeadLetter letter, String change, String verb) {
    return store.borrow(
        "Dead letter " + letter.id() + " was not " + verb,
        session ->
            session.transaction(
                () -> {
                  List<Long> found =
                      session.lock(
                          "SELECT lane FROM " + events + " WHERE state = 2 AND id = ? FOR UPDATE",
                          letter.id());
                  for (long lane : found) {
                    session.update(change + " WHERE lane = ? AND id = ?", lane, letter.id());
                  }
                  Lanes.wake(session, store.tables(), found);
                  return !found.isEmpty();
                }));
  }
}
