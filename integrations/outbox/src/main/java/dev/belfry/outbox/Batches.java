package dev.belfry.outbox;

import static dev.belfry.outbox.Session.values;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * One change to many rows, each found by its primary key. For InnoDB that is one statement with a
 * list: MySQL's driver sends a batch row by row, and MariaDB's refuses some. The key is forced,
 * since a scan would wait for the rows that emitters have yet to commit.
 */
final class Batches {
  /** What finds a stored event on any of the databases. */
  record Row(long lane, long id) {}

  /** MariaDB makes a subquery of a list of 1,000 values. */
  private static final int LONGEST_LIST = 400;

  private final Session session;
  private final TableNames tables;
  private final boolean byList;

  Batches(Session session, TableNames tables) {
    this.session = session;
    this.tables = tables;
    this.byList = session.dialect.isInnoDb();
  }

  void updateEvents(String assignments, List<Row> rows) throws SQLException {
    String statement = update(tables.events(), assignments);
    if (byList) {
      on(statement, "id", rows.stream().map(Row::id).toList());
    } else {
      session.batch(
          statement + " WHERE lane = ? AND id = ?", rows, row -> values(row.lane, row.id));
    }
  }

  void deleteEvents(List<StoredEvent> rows) throws SQLException {
    onEvents(delete(tables.events()), rows);
  }

  void copyToFinished(List<StoredEvent> rows) throws SQLException {
    String columns = "id, event_name, event_key, message, stored_at";
    onEvents(
        "INSERT INTO "
            + tables.finished()
            + " ("
            + columns
            + ") SELECT "
            + columns
            + " FROM "
            + byKey(tables.events()),
        rows);
  }

  void updateLanes(String assignments, List<Long> lanes) throws SQLException {
    on(update(tables.lanes(), assignments), "lane", lanes);
  }

  void delete(String table, String key, List<?> keys) throws SQLException {
    on(delete(table), key, keys);
  }

  /** Makes those of some lanes that are not there, and locks them all in ascending order. */
  void openLanes(Collection<Long> lanes) throws SQLException {
    List<Long> sorted = lanes.stream().distinct().sorted().toList();
    String into = " INTO " + tables.lanes() + " (lane) ";
    switch (session.dialect) {
      // The row is locked although the condition is false.
      case POSTGRESQL ->
          session.batch(
              "INSERT"
                  + into
                  + "VALUES (?) ON CONFLICT (lane) DO UPDATE SET owner = NULL WHERE false",
              sorted,
              lane -> values(lane));
      case H2 ->
          session.batch("MERGE" + into + "KEY (lane) VALUES (?)", sorted, lane -> values(lane));
      case MARIADB, MYSQL ->
          inLists(
              "INSERT" + into + "VALUES ", "(?)", " ON DUPLICATE KEY UPDATE lane = lane", sorted);
    }
  }

  private String update(String table, String assignments) {
    return "UPDATE " + byKey(table) + " SET " + assignments;
  }

  private String delete(String table) {
    return "DELETE " + (byList ? table + " FROM " : "FROM ") + byKey(table);
  }

  /** Returns a table's name as a statement that lists its keys should give it. */
  String byKey(String table) {
    return byList ? table + " FORCE INDEX (PRIMARY)" : table;
  }

  /** After a fail-over that has lost rows, a number may have gone to a later event. */
  private void onEvents(String statement, List<StoredEvent> events) throws SQLException {
    if (!byList) {
      session.batch(
          statement + " WHERE lane = ? AND id = ? AND stored_at = ?",
          events,
          event -> values(event.lane(), event.id(), event.storedAt()));
      return;
    }
    for (List<StoredEvent> some : inParts(events)) {
      session.update(
          statement
              + " WHERE id IN ("
              + list(some, event -> "" + event.id())
              + ") AND (id, stored_at) IN ("
              + list(some, event -> "(" + event.id() + ", " + event.storedAt() + ")")
              + ")");
    }
  }

  static <T> String list(Collection<T> items, Function<T, String> text) {
    return items.stream().map(text).collect(Collectors.joining(", "));
  }

  static <T> List<List<T>> inParts(List<T> all) {
    return inParts(all, LONGEST_LIST);
  }

  static <T> List<List<T>> inParts(List<T> all, int most) {
    List<List<T>> parts = new ArrayList<>();
    for (int from = 0; from < all.size(); from += most) {
      parts.add(all.subList(from, Math.min(from + most, all.size())));
    }
    return parts;
  }

  private void on(String statement, String key, List<?> keys) throws SQLException {
    if (byList) {
      inLists(statement + " WHERE " + key + " IN (", "?", ")", keys);
    } else {
      session.batch(statement + " WHERE " + key + " = ?", keys, each -> values(each));
    }
  }

  private void inLists(String head, String item, String tail, List<?> keys) throws SQLException {
    for (List<?> some : inParts(keys)) {
      session.update(head + list(some, key -> item) + tail, some.toArray());
    }
  }
}
