package dev.belfry.outbox;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.sql.SQLException;
import java.util.List;

/** Makes, migrates and checks the outbox's tables. Each format has a script that leads to it. */
final class Tables {
  private static final int FORMAT = 1;

  /** The name of the lock in PostgreSQL: the ASCII of "belfry". */
  private static final long LOCK = 0x62656c667279L;

  private static final List<String> PROBES =
      List.of(
          "SELECT id, lane, state, event_name, event_key, message, message_bytes, stored_at, failures, unfinished, offers, finished_listeners, problem FROM belfry_outbox",
          "SELECT lane, due_at, owner FROM belfry_outbox_lanes",
          "SELECT id, event_name, event_key, message, stored_at, finished_at FROM belfry_outbox_finished");

  private final Session session;

  Tables(Session session) {
    this.session = session;
  }

  /**
   * Brings the tables to today's format if it may, and checks them. Tables that are right get no
   * DDL.
   */
  void prepare(boolean mayChange) throws SQLException {
    if (mayChange && format() < FORMAT) {
      migrateAlone();
    }
    long found = format();
    if (found > FORMAT) {
      throw new OutboxException(
          "The outbox's tables have format "
              + found
              + ", from a newer Belfry. This one reads format "
              + FORMAT
              + ".",
          null);
    }
    if (found < FORMAT) {
      throw new OutboxException(
          "The outbox's tables are "
              + (found == 0 ? "missing" : "in format " + found)
              + ". Run the scripts in "
              + session.dialect.folder()
              + " of belfry-outbox's jar, or build without checkTablesOnly().",
          null);
    }
    for (String probe : PROBES) {
      session.execute(probe + " WHERE 1 = 0");
    }
  }

  /** Returns the format, or 0 if there is none. A script records its format last. */
  private long format() throws SQLException {
    try {
      return session.numbers("SELECT COALESCE(MAX(version), 0) FROM belfry_outbox_format").get(0);
    } catch (SQLException e) {
      if (String.valueOf(e.getSQLState()).matches("42P01|42S0[234]")) {
        return 0;
      }
      throw e;
    }
  }

  private void migrateAlone() throws SQLException {
    switch (session.dialect) {
      // The lock ends with the transaction, so it holds behind a pooler too.
      case POSTGRESQL ->
          session.transaction(
              () -> {
                session.execute("SELECT pg_advisory_xact_lock(" + LOCK + ")");
                // A query of a table that is missing would end the transaction.
                boolean any =
                    !session
                        .numbers("SELECT 1 WHERE to_regclass('belfry_outbox_format') IS NOT NULL")
                        .isEmpty();
                migrate(any ? format() : 0);
                return true;
              });
      case MARIADB -> {
        if (session.numbers("SELECT GET_LOCK('belfry_outbox', 120)").get(0) != 1) {
          throw new SQLException("Another instance has been changing them for two minutes.");
        }
        try {
          migrate(format());
        } finally {
          session.execute("DO RELEASE_LOCK('belfry_outbox')");
        }
      }
      // It has no named locks. Across processes, the scripts can be run twice.
      case H2 -> {
        synchronized (Tables.class) {
          session.transaction(
              () -> {
                migrate(format());
                return true;
              });
        }
      }
    }
  }

  private void migrate(long from) throws SQLException {
    for (long format = from + 1; format <= FORMAT; format++) {
      for (String statement : script(format).replaceAll("(?m)^--.*", "").strip().split(";", 0)) {
        session.execute(statement);
      }
    }
  }

  private String script(long format) {
    String name = "/" + session.dialect.folder() + "/V" + format + "__belfry_outbox.sql";
    try (InputStream in = Tables.class.getResourceAsStream(name)) {
      if (in == null) {
        throw new FileNotFoundException(name);
      }
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new OutboxException(
          "The script " + name + " cannot be read from belfry-outbox's jar.", e);
    }
  }
}
