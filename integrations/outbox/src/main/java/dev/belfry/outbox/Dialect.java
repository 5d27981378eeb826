package dev.belfry.outbox;

import java.sql.DatabaseMetaData;
import java.sql.SQLException;

/** What differs between the databases. */
enum Dialect {
  POSTGRESQL,
  MARIADB,
  MYSQL,
  H2;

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
    } else if (name.equals("MySQL")
        && version >= 800
        && !text.matches("8\\.0\\.(\\d|1[012])\\b.*|.*MariaDB.*")) {
      return MYSQL;
    } else if (name.equals("H2") && version >= 202) {
      return H2;
    }
    throw new OutboxException(
        "The outbox and the inbox work on PostgreSQL 10, MariaDB 10.6, MySQL 8.0.13 and H2 2.2 or later, each with its own driver. This database is "
            + name
            + " "
            + text
            + ".",
        null);
  }

  /** MariaDB and MySQL, which share their storage engine and most of their SQL. */
  boolean isInnoDb() {
    return this == MARIADB || this == MYSQL;
  }

  /** The database's own time in milliseconds, so that the instances' clocks need not agree. */
  String now() {
    return switch (this) {
      case POSTGRESQL -> "CAST(EXTRACT(EPOCH FROM statement_timestamp()) * 1000 AS BIGINT)";
      case MARIADB, MYSQL ->
          "(TIMESTAMPDIFF(MICROSECOND, '1970-01-01', UTC_TIMESTAMP(3)) DIV 1000)";
      case H2 -> "CAST(EXTRACT(EPOCH FROM CURRENT_TIMESTAMP) * 1000 AS BIGINT)";
    };
  }

  String currentSchema() {
    return switch (this) {
      case POSTGRESQL -> "current_schema()";
      case MARIADB, MYSQL -> "DATABASE()";
      case H2 -> "CURRENT_SCHEMA";
    };
  }

  String quote(String name) {
    String mark = isInnoDb() ? "`" : "\"";
    return mark + name.replace(mark, mark + mark) + mark;
  }
}
