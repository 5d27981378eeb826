package dev.belfry.outbox;

import java.sql.SQLException;
import java.util.Map;

/** Makes, migrates and checks a set of tables. */
final class Tables {
  /** The name of the lock in PostgreSQL: the ASCII of "belfry". */
  private static final long LOCK = 0x62656c667279L;

  private final Session session;
  private final TableSet set;
  private final TableNames names;
  private final String formatTable;

  Tables(Session session, TableSet set, TableNames names) {
    this.session = session;
    this.set = set;
    this.names = names;
    this.formatTable = names.of(set + "_format");
  }

  /** Returns the format, or 0 if there is none. A script records its format last. */
  long format() throws SQLException {
    try {
      return session.scan(this::recordedFormat);
    } catch (SQLException e) {
      if (isMissing(e)) {
        return 0;
      }
      throw e;
    }
  }

  static boolean isMissing(SQLException failure) {
    return String.valueOf(failure.getSQLState()).matches("42P01|42S0[234]");
  }

  private long recordedFormat() throws SQLException {
    return session.numbers("SELECT COALESCE(MAX(version), 0) FROM " + formatTable).get(0);
  }

  /** Throws unless the tables are in today's format. */
  void check() throws SQLException {
    long found = format();
    String whose = "The " + set + "'s tables, " + names.of(set.toString()) + " and the others, ";
    if (found > set.format) {
      throw new OutboxException(
          whose
              + "have format "
              + found
              + ", from a newer Belfry. This one reads format "
              + set.format
              + ".",
          null);
    }
    if (found < set.format) {
      throw new OutboxException(
          whose
              + (found == 0 ? "are missing" : "are in format " + found)
              + ". Run the scripts in "
              + set.folder(session.dialect)
              + " of belfry-outbox's jar, or build without checkTablesOnly().",
          null);
    }
    session.scan(
        () -> {
          for (Map.Entry<String, String> table : set.columns.entrySet()) {
            session.execute(
                "SELECT "
                    + table.getValue()
                    + " FROM "
                    + names.of(table.getKey())
                    + " WHERE 1 = 0");
          }
          return true;
        });
  }

  /** Brings the tables to today's format, while any other instance that wants to waits. */
  void migrate() throws SQLException {
    switch (session.dialect) {
      // The lock ends with the transaction, so it holds behind a pooler too.
      case POSTGRESQL ->
          session.scan(
              () -> {
                session.execute("SELECT pg_advisory_xact_lock(" + LOCK + ")");
                // A query of a table that is missing would end the transaction.
                boolean any =
                    !session
                        .numbers("SELECT 1 WHERE to_regclass(?) IS NOT NULL", formatTable)
                        .isEmpty();
                return runScripts(any ? recordedFormat() : 0);
              });
      case MARIADB, MYSQL -> {
        if (session.scan(() -> session.numbers("SELECT GET_LOCK('belfry_outbox', 120)")).get(0)
            != 1) {
          throw new SQLException("Another instance has been changing them for two minutes.");
        }
        try {
          runScriptsInATransaction();
        } finally {
          session.scan(() -> session.numbers("SELECT RELEASE_LOCK('belfry_outbox')"));
        }
      }
      // It has no named locks. Across processes, the scripts can be run twice.
      case H2 -> {
        synchronized (Tables.class) {
          runScriptsInATransaction();
        }
      }
    }
  }

  private void runScriptsInATransaction() throws SQLException {
    long from = format();
    session.scan(() -> runScripts(from));
  }

  private boolean runScripts(long from) throws SQLException {
    for (long format = from + 1; format <= set.format; format++) {
      for (String statement : set.script(session.dialect, format)) {
        session.execute(names.applyTo(statement));
      }
    }
    return true;
  }
}
