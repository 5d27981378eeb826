package dev.belfry.outbox;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** A connection of the outbox's own, on which it runs short transactions. For one thread. */
final class Session implements AutoCloseable {
  private static final int MOST_TRIES = 5;

  /** Some statements. */
  interface Work<T extends @Nullable Object> {
    T run() throws SQLException;
  }

  /** Reads the current row of a result. */
  interface Reader<T> {
    T read(ResultSet row) throws SQLException;
  }

  final Dialect dialect;
  private final Connection connection;
  private final boolean wasAutoCommit;
  private final int isolationBefore;

  /**
   * The server ends a transaction that is idle for so long, or a frozen process would keep its
   * locks.
   */
  private final long idleSeconds;

  private int timeoutBefore = -1;

  /**
   * Reads what is committed: at MariaDB's default level, its gap locks would block the emitters.
   */
  Session(DataSource source, Duration longestIdle) throws SQLException {
    idleSeconds = Math.min(longestIdle.toSeconds() + 1, 86_400);
    connection = source.getConnection();
    try {
      dialect = Dialect.of(connection.getMetaData());
      wasAutoCommit = connection.getAutoCommit();
      connection.setAutoCommit(true);
      isolationBefore = connection.getTransactionIsolation();
      connection.setTransactionIsolation(Connection.TRANSACTION_READ_COMMITTED);
      if (dialect == Dialect.MARIADB) {
        execute("SET SESSION idle_transaction_timeout = " + idleSeconds);
      }
    } catch (SQLException | RuntimeException e) {
      try (connection) {
        throw e;
      }
    }
  }

  /** Fails a statement that gets no answer, as from a server that has vanished. */
  void giveUpAfter(Duration silence) throws SQLException {
    timeoutBefore = connection.getNetworkTimeout();
    connection.setNetworkTimeout(
        Runnable::run, (int) Math.min(silence.toMillis(), Integer.MAX_VALUE));
  }

  /** Runs work in a transaction, and again if that has lost a race with another. */
  <T extends @Nullable Object> T transaction(Work<T> work) throws SQLException {
    for (int tries = 1; ; tries++) {
      connection.setAutoCommit(false);
      try {
        if (dialect == Dialect.POSTGRESQL) {
          // A plan that was made while the tables were empty would scan them once they are full.
          execute(
              "SET LOCAL enable_seqscan = off; SET LOCAL enable_bitmapscan = off;"
                  + " SET LOCAL idle_in_transaction_session_timeout = "
                  + idleSeconds * 1000);
        }
        T result = work.run();
        connection.commit();
        connection.setAutoCommit(true);
        return result;
      } catch (SQLException | RuntimeException | Error e) {
        rollBack(e);
        if (tries == MOST_TRIES || !(e instanceof SQLException failure && isRace(failure))) {
          throw e;
        }
      }
    }
  }

  private void rollBack(Throwable failure) {
    try {
      connection.rollback();
      connection.setAutoCommit(true);
    } catch (SQLException e) {
      failure.addSuppressed(e);
    }
  }

  /** A deadlock, a row that another has just made, or H2's short wait for a lock. */
  private static boolean isRace(SQLException failure) {
    return String.valueOf(failure.getSQLState()).matches("40...|23505|23000|HYT00|90131");
  }

  void execute(String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  int update(String sql, @Nullable Object... values) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      bind(statement, values);
      return statement.executeUpdate();
    }
  }

  /** Runs a statement once for each item, in one round trip. */
  <T> void batch(String sql, Collection<T> items, Function<T, @Nullable Object[]> values)
      throws SQLException {
    if (items.isEmpty()) {
      return;
    }
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      for (T item : items) {
        bind(statement, values.apply(item));
        statement.addBatch();
      }
      statement.executeBatch();
    }
  }

  <T> List<T> query(String sql, Reader<T> reader, @Nullable Object... values) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      bind(statement, values);
      try (ResultSet rows = statement.executeQuery()) {
        List<T> all = new ArrayList<>();
        while (rows.next()) {
          all.add(reader.read(rows));
        }
        return all;
      }
    }
  }

  /** Locks the first rows that fit a condition, but for those that another has locked. */
  <T> List<T> lockFirst(
      int most, String columns, String table, String condition, String order, Reader<T> reader)
      throws SQLException {
    String first = " FROM " + table + " WHERE " + condition + " ORDER BY " + order + " LIMIT ?";
    if (dialect != Dialect.H2) {
      return query("SELECT " + columns + first + " FOR UPDATE SKIP LOCKED", reader, most);
    }
    // H2 would lock every row that fits, and only then count. The CASE keeps it from that index.
    String rows =
        numbers("SELECT _ROWID_" + first, most).stream()
            .map(Object::toString)
            .collect(Collectors.joining(", "));
    return query(
        "SELECT "
            + columns
            + " FROM "
            + table
            + " WHERE _ROWID_ IN ("
            + rows
            + ") AND CASE WHEN "
            + condition
            + " THEN TRUE END FOR UPDATE SKIP LOCKED",
        reader);
  }

  /** Returns the first column of each row. */
  List<Long> numbers(String sql, @Nullable Object... values) throws SQLException {
    return query(sql, row -> row.getLong(1), values);
  }

  /** Binds numbers and texts. Only a text may be null. */
  static void bind(PreparedStatement statement, @Nullable Object... values) throws SQLException {
    for (int i = 0; i < values.length; i++) {
      if (values[i] instanceof Number number) {
        statement.setLong(i + 1, number.longValue());
      } else {
        // PostgreSQL has no way to store this one character.
        statement.setString(
            i + 1, values[i] instanceof String text ? text.replace('\0', ' ') : null);
      }
    }
  }

  static @Nullable Object[] values(@Nullable Object... values) {
    return values;
  }

  /** Gives the connection back as it was, since not every pool sees to that. */
  @Override
  public void close() throws SQLException {
    try (connection) {
      if (timeoutBefore >= 0) {
        connection.setNetworkTimeout(Runnable::run, timeoutBefore);
      }
      if (dialect == Dialect.MARIADB) {
        execute("SET SESSION idle_transaction_timeout = DEFAULT");
      }
      connection.setTransactionIsolation(isolationBefore);
      connection.setAutoCommit(wasAutoCommit);
    }
  }
}
