package dev.belfry.outbox;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.HexFormat;

/** The statements that an inbox runs in a listener's transaction. */
final class InboxRecords {
  private static final int LONGEST_TEXT = 200;
  private static final String ENDED =
      "Its transaction was rolled back or lost while the effect ran.";

  private final Store store;
  private final String insert;
  private final String select;

  /** Each record has its own end, so inboxes that share a table may keep for different times. */
  InboxRecords(Store store, Duration keptFor) {
    String table = store.tables().of("inbox");
    this.store = store;
    this.select = "SELECT expires_at FROM " + table + " WHERE digest = ?";
    this.insert =
        "INSERT INTO "
            + table
            + " (digest, listener, event_id, expires_at) VALUES (?, ?, ?, "
            + store.dialect().now()
            + " + "
            + keptFor.toMillis()
            + ")"
            // There an error would end the transaction. The others undo only the statement.
            + (store.dialect() == Dialect.POSTGRESQL ? " ON CONFLICT (digest) DO NOTHING" : "");
  }

  /**
   * Adds a record unless it is there. The primary key decides a race: the second waits for the
   * first to commit or roll back.
   */
  boolean add(Connection transaction, String listener, String id) throws SQLException {
    try (PreparedStatement statement = transaction.prepareStatement(insert)) {
      Session.bind(statement, digest(listener, id), readable(listener), readable(id));
      return NetworkTimeout.during(transaction, store.limits(), statement::executeUpdate) == 1;
    } catch (SQLException e) {
      if (store.dialect().isInnoDb()
          ? e.getErrorCode() == 1062
          : store.dialect() == Dialect.H2 && "23505".equals(e.getSQLState())) {
        return false;
      }
      throw e;
    }
  }

  /**
   * Runs an effect, and throws if the transaction that has the record has ended meanwhile. After an
   * error that the effect has caught, its further writes could commit without that record.
   */
  void applyWhole(Connection transaction, String listener, String id, Inbox.Effect effect)
      throws SQLException {
    if (store.dialect() == Dialect.H2) {
      // It releases a savepoint that it does not have.
      long before = endOf(transaction, listener, id);
      effect.apply(transaction);
      if (endOf(transaction, listener, id) != before) {
        throw new SQLException(ENDED);
      }
      return;
    }
    execute(transaction, "SAVEPOINT belfry_once");
    effect.apply(transaction);
    try {
      execute(transaction, "RELEASE SAVEPOINT belfry_once");
    } catch (SQLException e) {
      throw new SQLException(ENDED, e);
    }
  }

  /** Not through JDBC's own methods, for which not every driver asks the server. */
  private void execute(Connection transaction, String sql) throws SQLException {
    try (Statement statement = transaction.createStatement()) {
      NetworkTimeout.during(transaction, store.limits(), () -> statement.execute(sql));
    }
  }

  private long endOf(Connection transaction, String listener, String id) throws SQLException {
    try (PreparedStatement statement = transaction.prepareStatement(select)) {
      Session.bind(statement, digest(listener, id));
      try (ResultSet rows = statement.executeQuery()) {
        return rows.next() ? rows.getLong(1) : 0;
      }
    }
  }

  /** Names and ids of any length and script are told apart, whatever the table's collation. */
  private static String digest(String listener, String id) {
    return HexFormat.of().formatHex(Texts.sha256(listener.length() + ":" + listener + id));
  }

  private static String readable(String text) {
    return Texts.shortened(Texts.inAscii(text, "\\u"), LONGEST_TEXT);
  }
}
