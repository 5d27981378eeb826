package dev.belfry.outbox;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;

/**
 * Walks through the stored events for any that no worker would come to: their lane is gone, or
 * waits for a dead letter that is. A hand's work on the tables can leave them so.
 */
final class LostLanes {
  private static final int PAGE = 1000;

  private final TableNames tables;
  private long from = Long.MIN_VALUE;

  LostLanes(TableNames tables) {
    this.tables = tables;
  }

  private record Seen(long lane, int rows, boolean lost) {}

  /** Mends those of the next page, and tells whether there is a further one. */
  boolean step(Session session) throws SQLException {
    List<Seen> page =
        session.transaction(
            () ->
                session.query(
                    "SELECT lane, COUNT(*), MAX(state), (SELECT due_at FROM "
                        + tables.lanes()
                        + " known WHERE known.lane = page.lane) FROM (SELECT lane, state FROM "
                        + tables.events()
                        + " WHERE lane >= ? ORDER BY lane, id LIMIT "
                        + PAGE
                        + ") page GROUP BY lane ORDER BY lane",
                    LostLanes::read,
                    from));
    // The rest of the last lane need not be read. After the greatest comes the least.
    boolean more = page.stream().mapToInt(Seen::rows).sum() == PAGE;
    from = more ? page.get(page.size() - 1).lane + 1 : Long.MIN_VALUE;
    List<Long> lost = page.stream().filter(Seen::lost).map(Seen::lane).toList();
    if (!lost.isEmpty()) {
      session.commit(() -> Lanes.wake(session, tables, lost));
    }
    return more;
  }

  private static Seen read(ResultSet row) throws SQLException {
    int state = row.getInt(3);
    boolean lost =
        row.getObject(4) == null ? state > 0 : row.getLong(4) == Lanes.NEVER && state < 2;
    return new Seen(row.getLong(1), row.getInt(2), lost);
  }
}
