package dev.belfry.acceptance.outbox;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import javax.sql.DataSource;
import org.h2.jdbcx.JdbcDataSource;
import org.mariadb.jdbc.MariaDbDataSource;
import org.postgresql.ds.PGSimpleDataSource;

/** Statements and transactions for a test, each on a connection of its own. */
public final class Sql {
  /** Work in a transaction. */
  public interface Work {
    void run(Connection connection) throws SQLException;
  }

  public final DataSource source;

  public Sql(String url) {
    if (url.startsWith("jdbc:h2")) {
      JdbcDataSource h2 = new JdbcDataSource();
      h2.setURL(url);
      source = h2;
    } else if (url.startsWith("jdbc:postgresql")) {
      PGSimpleDataSource postgresql = new PGSimpleDataSource();
      postgresql.setUrl(url);
      source = postgresql;
    } else {
      try {
        source = new MariaDbDataSource(url);
      } catch (SQLException e) {
        throw new AssertionError(e);
      }
    }
  }

  Connection begin() throws SQLException {
    Connection connection = source.getConnection();
    connection.setAutoCommit(false);
    return connection;
  }

  public void commit(Work work) {
    try (Connection connection = begin()) {
      work.run(connection);
      connection.commit();
    } catch (SQLException e) {
      throw new AssertionError(e);
    }
  }

  void run(String... statements) {
    for (String statement : statements) {
      commit(connection -> execute(connection, statement));
    }
  }

  static void execute(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  /** Returns each row with spaces between its values. */
  List<String> rows(String query) {
    List<String> all = new ArrayList<>();
    commit(
        connection -> {
          try (Statement statement = connection.createStatement();
              ResultSet rows = statement.executeQuery(query)) {
            while (rows.next()) {
              StringJoiner row = new StringJoiner(" ");
              for (int column = 1; column <= rows.getMetaData().getColumnCount(); column++) {
                row.add(rows.getString(column));
              }
              all.add(row.toString());
            }
          }
        });
    return all;
  }

  long count(String table) {
    return Long.parseLong(rows("SELECT COUNT(*) FROM " + table).get(0));
  }
}
