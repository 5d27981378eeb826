package dev.belfry.outbox;

import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import javax.sql.DataSource;

/** What an operator asks of the tables. Each call borrows a connection. */
final class Operations {
  private static final int PAGE = 20;

  private final DataSource source;

  Operations(DataSource source) {
    this.source = source;
  }

  /** Work on a borrowed connection. */
  interface Use<T> {
    T with(Session session) throws SQLException;
  }

  <T> T borrow(String failure, Use<T> use) {
    try (Session session = new Session(source, Duration.ofSeconds(15))) {
      return use.with(session);
    } catch (SQLException e) {
      throw new OutboxException(failure + ": " + e.getMessage(), e);
    }
  }

  Backlog backlog() {
    return borrow(
        "The backlog cannot be read",
        session ->
            session
                .query(
                    "SELECT COUNT(CASE WHEN state <> 2 THEN 1 END), "
                        + session.dialect.now
                        + " - MIN(CASE WHEN state <> 2 THEN stored_at END), COUNT(CASE WHEN state = 2 THEN 1 END) FROM belfry_outbox",
                    row ->
                        new Backlog(
                            row.getLong(1),
                            Duration.ofMillis(Math.max(0, row.getLong(2))),
                            row.getLong(3)))
                .get(0));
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
    return borrow(
        "The dead letters cannot be read",
        session ->
            session.query(
                "SELECT id, event_name, event_key, message, problem, stored_at FROM belfry_outbox WHERE state = 2 AND id > ? ORDER BY state, id LIMIT "
                    + PAGE,
                row ->
                    new DeadLetter(
                        row.getLong(1),
                        row.getString(2),
                        Optional.ofNullable(row.getString(3)),
                        row.getString(4),
                        Objects.toString(row.getString(5), ""),
                        Instant.ofEpochMilli(row.getLong(6))),
                after));
  }

  boolean retry(DeadLetter letter) {
    return settle(
        letter,
        "UPDATE belfry_outbox SET state = 1, failures = 0, unfinished = 0, offers = 0",
        "retried");
  }

  boolean discard(DeadLetter letter) {
    return settle(letter, "DELETE FROM belfry_outbox", "discarded");
  }

  private boolean settle(DeadLetter letter, String change, String verb) {
    return borrow(
        "Dead letter " + letter.id() + " was not " + verb,
        session ->
            session.transaction(
                () -> {
                  List<Long> found =
                      session.numbers(
                          "SELECT lane FROM belfry_outbox WHERE state = 2 AND id = ? FOR UPDATE",
                          letter.id());
                  for (long lane : found) {
                    session.update(change + " WHERE lane = ? AND id = ?", lane, letter.id());
                    Lanes.wake(session, lane);
                  }
                  return !found.isEmpty();
                }));
  }
}
