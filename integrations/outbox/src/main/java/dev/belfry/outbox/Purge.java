package dev.belfry.outbox;

import java.sql.SQLException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;

/**
 * Removes the rows that have been kept long enough.
 *
 * @param time the indexed column that says when a row's age began
 */
record Purge(TableNames tables, String table, String key, String time, Duration age) {
  private static final int AT_ONCE = 1000;
  private static final Duration SHORTEST_PAUSE = Duration.ofMillis(100);
  private static final Duration LONGEST_PAUSE = Duration.ofMinutes(1);

  /** Returns how often to look for rows that are kept for so long. */
  static Duration pauseFor(Duration keptFor) {
    return Collections.min(List.of(keptFor.plus(SHORTEST_PAUSE), LONGEST_PAUSE));
  }

  /** Removes some, and tells whether there may be more. */
  boolean step(Session session) throws SQLException {
    return session.transaction(
        () -> {
          List<Object> old =
              session.lockFirst(
                  AT_ONCE,
                  key,
                  table,
                  time + " <= " + session.dialect.now() + " - " + age.toMillis(),
                  time,
                  row -> row.getObject(1));
          new Batches(session, tables).delete(table, key, old);
          return old.size() == AT_ONCE;
        });
  }
}
