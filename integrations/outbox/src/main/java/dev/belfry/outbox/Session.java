package dev.belfry.outbox;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Short transactions of our own on a borrowed connection. For one thread. */
final class Session implements AutoCloseable {
  private static final int MOST_TRIES = 5;

  /** Some statements. */
  interface Work<T extends @Nullable Object> {
    T run() throws SQLException;
  }

  /** Some statements with no result. */
  interface Step {
    void run() throws SQLException;
  }

  /** Reads the current row of a result. */
  interface Reader<T> {
    T read(ResultSet row) throws SQLException;
  }

  final Dialect dialect;
  private final Connection connection;
  private final Guest guest;
  private boolean broken;

  Session(Connection connection, Dialect dialect, Limits limits) {
    this.connection = connection;
    this.dialect = dialect;
    this.guest = new Guest(connection, dialect, limits);
  }

  /** Runs work in a transaction, and again if that has lost a race with another. */
  <T extends @Nullable Object> T transaction(Work<T> work) throws SQLException {
    return run(work, true);
  }

  /** Like {@link #transaction}, for work with no result. */
  void commit(Step step) throws SQLException {
    transaction(
        () -> {
          step.run();
          return true;
        });
  }

  /** Like {@link #transaction}, for work that may read a whole table. */
  <T extends @Nullable Object> T scan(Work<T> work) throws SQLException {
    return run(work, false);
  }

  private <T extends @Nullable Object> T run(Work<T> work, boolean byIndex) throws SQLException {
    for (int tries = 1; ; tries++) {
      try {
        guest.begin(byIndex);
        T result = work.run();
        connection.commit();
        return result;
      } catch (SQLException | RuntimeException | Error e) {
        rollBack(e);
        if (broken
            || tries == MOST_TRIES
            || !(e instanceof SQLException failure && isRace(failure))) {
          throw e;
        }
      }
    }
  }

  private void rollBack(Throwable failure) {
    try {
      connection.rollback();
    } catch (SQLException | RuntimeException e) {
      failure.addSuppressed(e);
      broken = true;
      guest.abandon(failure);
    }
  }

  /**
   * Tells whether a failure has cost the connection, as against the database's refusing a thing.
   */
  boolean isBroken() {
    return broken;
  }

  /** A deadlock, or a row that another has just made. MySQL's driver takes a long wait for one. */
  private static boolean isRace(SQLException failure) {
    return String.valueOf(failure.getSQLState()).matches("40...|23505|23000|90131")
        && failure.getErrorCode() != 1205;
  }

  void execute(String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  int update(String sql, @Nullable Object... values) throws SQLException {
    guest.beforeLocking();
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      bind(statement, values);
      return statement.executeUpdate();
    }
  }

  /** Runs a statement once for each item, as one batch. */
  <T> void batch(String sql, Collection<T> items, Function<T, @Nullable Object[]> values)
      throws SQLException {
    if (items.isEmpty()) {
      return;
    }
    guest.beforeLocking();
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

  /** Runs a query that ends in {@code FOR UPDATE}, and returns the first column of each row. */
  List<Long> lock(String sql, @Nullable Object... values) throws SQLException {
    guest.beforeLocking();
    return numbers(sql, values);
  }

  /** Locks the first rows that fit a condition, but for those that another has locked. */
  <T> List<T> lockFirst(
      int most,
      String columns,
      String table,
      String condition,
      String order,
      Reader<T> reader,
      Object... values)
      throws SQLException {
    guest.beforeLocking();
    Object[] withLimit = Stream.concat(Stream.of(values), Stream.of(most)).toArray();
    String first = " FROM " + table + " WHERE " + condition + " ORDER BY " + order + " LIMIT ?";
    if (dialect != Dialect.H2) {
      return query("SELECT " + columns + first + " FOR UPDATE SKIP LOCKED", reader, withLimit);
    }
    // H2 would lock every row that fits, and only then count. The CASE keeps it from that index.
    String rows =
        numbers("SELECT _ROWID_" + first, withLimit).stream()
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
        reader,
        values);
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

  /** Leaves the connection as it was found, and open. */
  @Override
  public void close() throws SQLException {
    guest.close();
  }
}
