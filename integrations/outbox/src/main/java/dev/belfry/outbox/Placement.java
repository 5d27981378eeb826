package dev.belfry.outbox;

import dev.belfry.messages.format.Retries;
import dev.belfry.support.Require;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** What a user says about where the tables are. It becomes a {@link Store}. */
final class Placement {
  private static final Set<String> OF_A_DRIVER =
      Set.of(
          "org.postgresql.jdbc.PgConnection",
          "org.mariadb.jdbc.Connection",
          "com.mysql.cj.jdbc.ConnectionImpl",
          "org.h2.jdbc.JdbcConnection");

  private final DataSource source;
  private @Nullable String schema;
  private String prefix = TableNames.DEFAULT_PREFIX;
  private boolean mayChangeTables = true;
  private Limits limits = Limits.of(Duration.ofSeconds(10));

  Placement(DataSource source) {
    this.source = Require.present(source, "data source");
  }

  void schema(String name) {
    schema = Require.text(name, "schema");
  }

  /** It is never quoted, and leaves room for the longest name in PostgreSQL's 63 characters. */
  void prefix(String text) {
    Require.that(
        text != null && text.matches("[a-z_][a-z0-9_]{0,29}"),
        "A table prefix has 1 to 30 small letters, digits and underscores, and starts with no digit.");
    prefix = text;
  }

  void checkTablesOnly() {
    mayChangeTables = false;
  }

  void statementTimeout(Duration limit) {
    limits = Limits.of(Retries.time(limit, 100, "statement timeout"));
  }

  /** Settles the schema, and makes, migrates or checks the tables. Right ones get no DDL. */
  Store open(TableSet set) {
    try {
      Connection connection = source.getConnection();
      Dialect dialect;
      TableNames names;
      try (connection) {
        dialect = Dialect.of(connection.getMetaData());
        names = prepare(connection, dialect, set);
      }
      // A pool lends a wrapper. MariaDB's own does not, and its connection stays open.
      boolean pooled =
          !OF_A_DRIVER.contains(connection.getClass().getName()) || !connection.isClosed();
      return new Store(source, dialect, names, limits, pooled);
    } catch (SQLException e) {
      throw new OutboxException("The " + set + "'s tables cannot be set up: " + e.getMessage(), e);
    }
  }

  private TableNames prepare(Connection connection, Dialect dialect, TableSet set)
      throws SQLException {
    TableNames names;
    long format;
    try (Session session = new Session(connection, dialect, limits)) {
      names = new TableNames(dialect.quote(session.scan(() -> findSchema(session))) + ".", prefix);
      format = new Tables(session, set, names).format();
      if (format == 0 && set == TableSet.OUTBOX) {
        new Neighbours(session, names).check(schema != null, mayChangeTables);
      }
    }
    if (mayChangeTables && format < set.format) {
      try (Session session = new Session(connection, dialect, Limits.OF_A_MIGRATION)) {
        new Tables(session, set, names).migrate();
      }
    }
    try (Session session = new Session(connection, dialect, limits)) {
      new Tables(session, set, names).check();
    }
    return names;
  }

  private String findSchema(Session session) throws SQLException {
    String wanted = schema;
    if (wanted == null) {
      String current =
          session
              .query(
                  "SELECT " + session.dialect.currentSchema(),
                  row -> Objects.toString(row.getString(1), ""))
              .get(0);
      if (current.isEmpty()) {
        throw new SQLException("The connection has no current schema. Name one with schema(...).");
      }
      return current;
    }
    // The databases fold a name that was not quoted to different cases.
    List<String> alike =
        session.query(
            "SELECT SCHEMA_NAME FROM INFORMATION_SCHEMA.SCHEMATA WHERE LOWER(SCHEMA_NAME) = LOWER(?)",
            row -> row.getString(1),
            wanted);
    if (alike.contains(wanted)) {
      return wanted;
    } else if (alike.size() == 1) {
      return alike.get(0);
    }
    throw new SQLException(
        "There is no schema '" + wanted + "' that this user can see. Create it first.");
  }
}
