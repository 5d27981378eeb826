package dev.belfry.outbox;

import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.util.Locale;

/** What differs between the databases. */
enum Dialect {
  POSTGRESQL(
      "CAST(EXTRACT(EPOCH FROM statement_timestamp()) * 1000 AS BIGINT)",
      // The row is locked although the condition is false.
      "INSERT INTO belfry_outbox_lanes (lane) VALUES (?) ON CONFLICT (lane) DO UPDATE SET owner = NULL WHERE false"),
  MARIADB(
      "(TIMESTAMPDIFF(MICROSECOND, '1970-01-01', UTC_TIMESTAMP(3)) DIV 1000)",
      "INSERT INTO belfry_outbox_lanes (lane) VALUES (?) ON DUPLICATE KEY UPDATE lane = lane"),
  H2(
      "CAST(EXTRACT(EPOCH FROM CURRENT_TIMESTAMP) * 1000 AS BIGINT)",
      "MERGE INTO belfry_outbox_lanes (lane) KEY (lane) VALUES (?)");

  /** The database's own time in milliseconds, so that the instances' clocks need not agree. */
  final String now;

  /** Makes a lane unless it is there, and locks it either way. */
  final String openLane;

  Dialect(String now, String openLane) {
    this.now = now;
    this.openLane = openLane;
  }

  /**
   * Recognises a database. The versions are the first that have {@code SKIP LOCKED} and all else.
   */
  static Dialect of(DatabaseMetaData database) throws SQLException {
    String name = database.getDatabaseProductName();
    String text = database.getDatabaseProductVersion();
    int version = database.getDatabaseMajorVersion() * 100 + database.getDatabaseMinorVersion();
    if (name.equals("PostgreSQL") && version >= 1000) {
      return POSTGRESQL;
    } else if (name.equals("MariaDB") && version >= 1006) {
      return MARIADB;
    } else if (name.equals("H2") && version >= 202) {
      return H2;
    }
    throw new OutboxException(
        "The outbox works on PostgreSQL 10, MariaDB 10.6 and H2 2.2 or later, each with its own driver. This database is "
            + name
            + " "
            + text
            + ".",
        null);
  }

  /** Returns where the shipped SQL is, on the class path. */
  String folder() {
    return "dev/belfry/outbox/" + name().toLowerCase(Locale.ROOT);
  }
}
