package dev.belfry.outbox;

import java.sql.SQLException;
import java.util.List;
import java.util.Set;

/**
 * Another outbox that a connection can see, when a new one is about to be made. Its tables may be
 * another service's, which must be left alone, or this service's own, whose events must be heard.
 */
final class Neighbours {
  private final Session session;
  private final TableNames own;

  Neighbours(Session session, TableNames own) {
    this.session = session;
    this.own = own;
  }

  /**
   * Refuses to guess between the two where events could be lost, and warns where none can.
   *
   * @param schemaWasChosen whether the user has said where the tables are
   */
  void check(boolean schemaWasChosen, boolean mayMakeTables) throws SQLException {
    String alike = own.prefix() + "outbox";
    // In this order, since another instance may be making our own just now.
    if (!schemaWasChosen && canRead(alike) && !canRead(own.events())) {
      String found =
          "There is no "
              + own.events()
              + ", but there is "
              + describe(alike)
              + " further along the connection's search path. ";
      if (!mayMakeTables || !hasNeverBeenUsed(alike)) {
        throw new OutboxException(
            found
                + "If that is this service's outbox, name its schema with schema(...), and its events will be delivered. If it is another's, name this service's own schema.",
            null);
      }
      Log.warn(
          found
              + "It has never held an event, so a new outbox is made. Name a schema with schema(...) to choose.");
      return;
    }
    for (String table : Set.copyOf(List.of(alike, TableNames.DEFAULT_PREFIX + "outbox"))) {
      if (mayMakeTables && canRead(table) && holdsEvents(table) && !canRead(own.events())) {
        Log.warn(
            "A new outbox is made in "
                + own.events()
                + ", and "
                + describe(table)
                + " holds events. If those are this service's, keep an outbox running there until it is empty.");
      }
    }
  }

  private boolean canRead(String table) throws SQLException {
    try {
      session.scan(() -> session.numbers("SELECT 1 FROM " + table + " WHERE 1 = 0"));
      return true;
    } catch (SQLException e) {
      if (Tables.isMissing(e)
          || String.valueOf(e.getSQLState()).matches("42501|42000|3D000|90096")) {
        return false; // Or it is denied, and then it never was ours.
      }
      throw e;
    }
  }

  private boolean holdsEvents(String table) throws SQLException {
    return !session.scan(() -> session.numbers("SELECT 1 FROM " + table + " LIMIT 1")).isEmpty();
  }

  /** An outbox in use is empty most of the time, so only its sequence can tell. */
  private boolean hasNeverBeenUsed(String table) throws SQLException {
    String sequence = table + "_id_seq";
    return session.dialect == Dialect.POSTGRESQL
        && !holdsEvents(table)
        && canRead(sequence)
        && session
            .scan(() -> session.numbers("SELECT 1 FROM " + sequence + " WHERE is_called"))
            .isEmpty();
  }

  private String describe(String table) throws SQLException {
    if (session.dialect != Dialect.POSTGRESQL) {
      return table;
    }
    String schema =
        "SELECT CAST(relnamespace AS regnamespace) FROM pg_class WHERE oid = to_regclass(?)";
    return String.join(
            "", session.scan(() -> session.query(schema, row -> row.getString(1) + ".", table)))
        + table;
  }
}
